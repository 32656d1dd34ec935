# Save as .github/workflows/vocabulary.yml, and set FOLDER and BRANCH below. In the repository's settings:
# - Have Pages deploy from Actions.
# - In the environment github-pages, allow deployments from tags too.
# - Set the variable VERBARIUM_WHEEL to the URL of a Verbarium wheel for x86-64 Linux.
# - If the main branch is protected, let Actions push to it.
name: Vocabulary

on:
  pull_request:
  push:
    branches: [main]
    tags: ["**"]

env:
  # The vocabulary's folder. Keep the working file outside it.
  FOLDER: vocab
  BRANCH: main

jobs:
  review:
    if: github.event_name == 'pull_request'
    runs-on: ubuntu-latest
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 2
      - run: pipx install "${{ vars.VERBARIUM_WHEEL }}"
      - name: Refuse edits to what the lock holds
        run: |
          git diff --no-renames HEAD^ -- '*verbarium.lock' > "$RUNNER_TEMP/lock.diff"
          if grep '^-[^-]' "$RUNNER_TEMP/lock.diff" | grep -v '^-format = '; then exit 1; fi
      - name: Report on the release that a tag would make
        run: |
          options=(--dry-run --markdown)
          if [ -f successors.csv ]; then options+=(--successors successors.csv); fi
          verbarium release "$FOLDER" "${options[@]}" >> "$GITHUB_STEP_SUMMARY" 2>&1

  publish:
    if: github.event_name == 'push'
    runs-on: ubuntu-latest
    concurrency: publish
    permissions:
      contents: write
      pages: write
      id-token: write
    environment: github-pages
    steps:
      - uses: actions/checkout@v4
        with:
          # This takes the branch as it is now, so that it has the lock which the last run pushed.
          ref: ${{ env.BRANCH }}
          fetch-depth: 0
      - run: pipx install "${{ vars.VERBARIUM_WHEEL }}"
      - id: pages
        uses: actions/configure-pages@v5
      - name: Make the release of the tag
        if: github.ref_type == 'tag'
        run: |
          tag="refs/tags/$GITHUB_REF_NAME"
          if git grep --quiet --fixed-strings "label = \"$GITHUB_REF_NAME\"" -- '*verbarium.lock'; then
            echo "This tag has been released already."
            exit
          fi
          if ! git merge-base --is-ancestor "$tag" HEAD; then
            echo "This tag is not on the branch $BRANCH, so its release could undo newer ones."
            exit 1
          fi
          released_tags=$(git grep -h '^label = ' -- '*verbarium.lock' | cut -d '"' -f 2 | grep -Fxf <(git tag) || true)
          for released in $released_tags; do
            if git merge-base --is-ancestor "$tag" "refs/tags/$released"; then
              echo "This tag is not newer than $released, which has been released."
              exit 1
            fi
          done
          options=(--label="$GITHUB_REF_NAME")
          if [ "$(git cat-file -t "$tag")" = tag ]; then
            options+=(--reason="$(git for-each-ref --format='%(contents:subject)' "$tag")")
          fi
          git restore --source="$tag" -- . ":(exclude)$FOLDER"
          if [ -f successors.csv ]; then options+=(--successors successors.csv); fi
          verbarium release "$FOLDER" "${options[@]}"
      - name: Publish, and write the site
        env:
          BASE_URL: ${{ steps.pages.outputs.base_url }}
        run: |
          verbarium publish "$FOLDER" --lock
          verbarium site public --base-url "$BASE_URL"
      - name: Commit the release and the lock
        run: |
          git add -- "$FOLDER"
          git diff --cached --quiet && exit
          git -c user.name="$GITHUB_ACTOR" -c user.email="$GITHUB_ACTOR@users.noreply.github.com" \
            commit -m "Record the published releases"
          git push
      - uses: actions/upload-pages-artifact@v3
        with:
          name: site-${{ github.run_attempt }}
          path: public
      - uses: actions/deploy-pages@v4
        with:
          artifact_name: site-${{ github.run_attempt }}
