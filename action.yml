name: tk check
description: Check data files with tk, and annotate each error at its line
inputs:
  files:
    description: Data Packages, tables or globs to check, one on each line
    default: datapackage.yaml
  options:
    description: More arguments for tk check, one on each line and with no shell quotes, such as --baseline=known.json
    default: ""
  lock:
    description: A lock file whose plugins are fetched and loaded
    default: ""
  summary:
    description: Whether to add a report to the job summary, which checks the data a second time
    default: "true"
  url:
    description: Where you keep the tk binary for this runner. Without it, tk must be on the PATH
    default: ""
  sha256:
    description: The SHA-256 of the binary at url, which is refused if it has another
    default: ""
runs:
  using: composite
  steps:
    # Inputs reach the scripts as variables, so that none can become code.
    - name: Install tk
      if: inputs.url != ''
      shell: bash
      env:
        INPUT_URL: ${{ inputs.url }}
        INPUT_SHA256: ${{ inputs.sha256 }}
      run: |
        folder=$(mktemp -d "$RUNNER_TEMP/tk.XXXXXX")
        binary=$folder/tk
        if [ "$RUNNER_OS" = Windows ]; then binary=$binary.exe; fi
        curl --fail --silent --show-error --location --globoff --output "$binary" --url "$INPUT_URL"
        if [ -n "$INPUT_SHA256" ]; then
          found=$(if command -v sha256sum > /dev/null; then sha256sum; else shasum -a 256; fi < "$binary")
          if [ "${found%% *}" != "$(tr A-F a-f <<< "$INPUT_SHA256")" ]; then
            echo "::error::The download has the SHA-256 ${found%% *}, which is not the one given"
            exit 2
          fi
        fi
        chmod +x "$binary"
        echo "$folder" >> "$GITHUB_PATH"
    - name: Check the data
      shell: bash
      env:
        INPUT_FILES: ${{ inputs.files }}
        INPUT_OPTIONS: ${{ inputs.options }}
        INPUT_LOCK: ${{ inputs.lock }}
        INPUT_SUMMARY: ${{ inputs.summary }}
      run: |
        if ! command -v tk > /dev/null; then
          echo "::error::tk is not on the PATH. Install it in an earlier step, or give the input url"
          exit 2
        fi
        if [ -z "${INPUT_FILES//[[:space:]]/}" ]; then
          echo "::error::The input files names nothing to check"
          exit 2
        fi
        check=(tk check)
        if [ -n "$INPUT_LOCK" ]; then
          tk plugin sync --lock "$INPUT_LOCK"
          check=(tk --lock "$INPUT_LOCK" check)
        fi
        while read -r line; do if [ -n "$line" ]; then check+=("$line"); fi; done <<< "$INPUT_OPTIONS"
        files=()
        while read -r line; do if [ -n "$line" ]; then files+=("$line"); fi; done <<< "$INPUT_FILES"
        status=0
        "${check[@]}" --report github -- "${files[@]}" || status=$?
        if [ "$INPUT_SUMMARY" = true ] && [ "$status" -le 1 ]; then
          "${check[@]}" --report markdown -- "${files[@]}" >> "$GITHUB_STEP_SUMMARY" || [ $? = 1 ]
        fi
        exit "$status"
