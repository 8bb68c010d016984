# shellcheck shell=bash
# Runs shell functions as test cases.

# run_cases FUNCTION...: a case fails at its first failing command, and its log is shown. Prints TAP.
run_cases() {
    local name number=0 status
    echo "1..$#"
    for name; do
        # Not as a condition, where the shell would ignore set -e.
        (
            set -ex
            "$name"
        ) > case.log 2>&1
        status=$?
        [ "$status" = 0 ] || { sed 's/^/# /' case.log && printf 'not '; }
        echo "ok $((++number)) - $name"
    done
}
