FROM docker.io/library/rust:1.95-bookworm AS build
WORKDIR /source
COPY . .
RUN cargo build --profile dist --locked

FROM docker.io/library/debian:bookworm-slim
# `verbarium init --git` runs git.
RUN apt-get update && apt-get install --yes --no-install-recommends git && rm -rf /var/lib/apt/lists/*
RUN useradd --system --uid 10001 verbarium && install --directory --owner verbarium /data
COPY --from=build /source/target/dist/verbarium /usr/local/bin/verbarium
COPY LICENSE-MIT LICENSE-APACHE licences/ /usr/share/doc/verbarium/
USER verbarium
WORKDIR /data
VOLUME /data
EXPOSE 8080
ENTRYPOINT ["verbarium"]
CMD ["serve", "--bind", "0.0.0.0:8080"]
