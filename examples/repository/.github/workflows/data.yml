name: Data
on: [push, pull_request]
permissions:
  contents: read
jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - name: Install tk
        env:
          TK_URL: ${{ vars.TK_URL }}
        run: |
          curl -fsSL --create-dirs "${TK_URL:?Set this repository variable to where you keep tk}" -o "$RUNNER_TEMP/bin/tk"
          chmod +x "$RUNNER_TEMP/bin/tk"
          echo "$RUNNER_TEMP/bin" >> "$GITHUB_PATH"
      - run: tk plugin sync --lock tk.lock
      - run: tk --lock tk.lock check datapackage.yaml --report github
