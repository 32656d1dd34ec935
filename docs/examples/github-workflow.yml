# Save as .github/workflows/vocabulary.yml. In the repository's settings, have Pages deploy from
# Actions, and set the variable VERBARIUM_WHEEL to the URL of a Verbarium wheel for x86-64 Linux.
name: Vocabulary

on:
  pull_request:
  push:
    branches: [main]

env:
  FOLDER: vocab

concurrency: ${{ github.ref }}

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
      - name: Refuse edits to the lock
        run: git diff --exit-code --diff-filter=MD --no-renames HEAD^ -- '*verbarium.lock'
      - name: Report on the release
        run: verbarium publish "$FOLDER" --dry-run --markdown >> "$GITHUB_STEP_SUMMARY" 2>&1

  publish:
    if: github.event_name == 'push'
    runs-on: ubuntu-latest
    permissions:
      contents: write
      pages: write
      id-token: write
    environment: github-pages
    steps:
      - uses: actions/checkout@v4
        with:
          # This takes the branch as it is now, so a second run finds the lock that the first pushed.
          ref: ${{ github.ref }}
      - run: pipx install "${{ vars.VERBARIUM_WHEEL }}"
      - id: pages
        uses: actions/configure-pages@v5
      - name: Publish, and write the site
        env:
          BASE_URL: ${{ steps.pages.outputs.base_url }}
        run: |
          verbarium publish "$FOLDER" --lock
          verbarium site public --base-url "$BASE_URL"
      - name: Commit the lock
        run: |
          git add -- '*verbarium.lock'
          git diff --cached --quiet && exit
          git -c user.name="$GITHUB_ACTOR" -c user.email="$GITHUB_ACTOR@users.noreply.github.com" \
            commit -m "Lock the published releases"
          git push
      - uses: actions/upload-pages-artifact@v3
        with:
          name: site-${{ github.run_attempt }}
          path: public
      - uses: actions/deploy-pages@v4
        with:
          artifact_name: site-${{ github.run_attempt }}
