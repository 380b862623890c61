version: "2"
run:
  allow-parallel-runners: true
linters:
  default: standard
  enable: [errorlint, nilerr, predeclared, revive, unconvert, unparam, wastedassign]
  settings:
    staticcheck:
      # Errors are sentences for users, and may end in a question.
      checks: [all, -ST1005, -QF1001, -QF1008]
    revive:
      rules:
        - name: exported
          arguments: [disableStutteringCheck]
        - name: package-comments
        - name: context-as-argument
        - name: error-return
        - name: indent-error-flow
        - name: receiver-naming
        - name: unreachable-code
        - name: unused-parameter
        - name: var-naming
  exclusions:
    presets: [std-error-handling]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
