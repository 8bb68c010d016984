/* The scratch folder, and the shell in which the command runs. */
#include "tests/command/command.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

int enter_scratch_folder(void **state)
{
    char folder[PATH_MAX];
    const char *parent = getenv("TMPDIR");
    snprintf(folder, sizeof(folder), "%s/ferry test.XXXXXX", parent ? parent : "/tmp");
    return !mkdtemp(folder) || chdir(folder) || setenv("SCRATCH", folder, true);
}

int remove_scratch_folder(void **state)
{
    return system("rm -rf -- \"$SCRATCH\"");
}

void expect(int status, const char *text, const char *format, ...)
{
    char line[1024], script[1200], output[8192];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof(line), format, arguments);
    va_end(arguments);
    snprintf(script, sizeof(script), "exec 2>&1; PATH=\"${FERRY%%/*}:$PATH\"; %s", line);

    FILE *shell = popen(script, "r");
    assert_non_null(shell);
    output[fread(output, 1, sizeof(output) - 1, shell)] = 0;
    int ended = pclose(shell);
    ended = WIFSIGNALED(ended) ? -WTERMSIG(ended) : WEXITSTATUS(ended);
    if (ended != status || !strstr(output, text))
        fail_msg("%s\nshould end with %d and say \"%s\", but ended with %d and said:\n%s", line, status, text, ended,
                 output);
}

void expect_refusal(int status, const char *text, const char *arguments)
{
    expect(status, text,
           "echo old > out.png; : > said; before=$(ls -A); ferry blit %s out.png 2> said; status=$?; cat said;"
           "[ \"$(cat out.png)\" = old ] && [ \"$(ls -A)\" = \"$before\" ] && [ $(wc -l < said) = 1 ] || exit 99;"
           "exit $status",
           arguments);
}

void write_file(const char *path, const void *data, size_t size_B)
{
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    assert_int_equal(fwrite(data, 1, size_B, file), size_B);
    assert_int_equal(fclose(file), 0);
}
