/* Starts a child, forwards signals to it and ends as it did. */
#include "tools/ferry/process.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

static const int forwarded[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGALRM, SIGABRT, SIGWINCH};

/* What the child would have inherited, had it been started directly. */
struct inheritance {
    sigset_t blocked;
    struct sigaction on_child;
};

static void restore(const struct inheritance *inheritance)
{
    sigaction(SIGCHLD, &inheritance->on_child, NULL);
    sigprocmask(SIG_SETMASK, &inheritance->blocked, NULL);
}

/* Returns 0 or an errno, which the child sends through a pipe that a successful exec closes. */
static int start(char *const *argv, const struct inheritance *inheritance, pid_t *child)
{
    int report[2], failure = 0;
    if (pipe2(report, O_CLOEXEC) != 0)
        return errno;
    pid_t parent = getpid();
    *child = fork();
    if (*child == 0) {
        /* SIGKILL cannot be forwarded, so the kernel does it. */
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        if (getppid() != parent)
            _exit(EXIT_FAILURE);
        restore(inheritance);
        execvp(argv[0], argv);
        failure = errno;
        _exit(write(report[1], &failure, sizeof(failure)) < 0);
    }
    if (*child < 0)
        failure = errno;
    close(report[1]);
    if (*child > 0 && read(report[0], &failure, sizeof(failure)) > 0)
        waitpid(*child, NULL, 0);
    close(report[0]);
    return failure;
}

static int supervise(pid_t child, const sigset_t *awaited)
{
    int wait_status;
    while (waitpid(child, &wait_status, WNOHANG) != child) {
        siginfo_t info;
        int number = sigwaitinfo(awaited, &info);
        if (number < 0 || number == SIGCHLD)
            continue;
        /* A terminal signals its whole foreground group, so the child has had those already. */
        bool from_terminal = info.si_code == SI_KERNEL && (number == SIGINT || number == SIGQUIT || number == SIGWINCH);
        if (!from_terminal)
            kill(child, number);
    }
    return wait_status;
}

int process_run(char *const *argv, int *wait_status, struct error *error)
{
    sigset_t awaited;
    sigemptyset(&awaited);
    sigaddset(&awaited, SIGCHLD);
    for (size_t i = 0; i < ARRAY_SIZE(forwarded); i++)
        sigaddset(&awaited, forwarded[i]);

    /* An ignored SIGCHLD would discard the child's status. */
    struct inheritance inheritance;
    sigaction(SIGCHLD, &(struct sigaction){.sa_handler = SIG_DFL}, &inheritance.on_child);
    sigprocmask(SIG_BLOCK, &awaited, &inheritance.blocked);

    pid_t child = 0;
    int failure = start(argv, &inheritance, &child);
    if (failure)
        error_set(error, "cannot run '%s': %s", argv[0], strerror(failure));
    else
        *wait_status = supervise(child, &awaited);
    restore(&inheritance);
    return failure;
}

int process_pass_on(int wait_status)
{
    if (WIFEXITED(wait_status))
        return WEXITSTATUS(wait_status);
    int number = WTERMSIG(wait_status);
    /* A core of this process would replace the child's. */
    prctl(PR_SET_DUMPABLE, 0);
    signal(number, SIG_DFL);
    raise(number);
    return 128 + number;
}
