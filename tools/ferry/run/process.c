/* Starts a child, forwards signals to it and ends as it did. */
#include "tools/ferry/run/process.h"

#include "include/host_clock.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <unistd.h>

static const int forwarded[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGALRM, SIGABRT, SIGWINCH};

static void restore(const struct process *process)
{
    sigaction(SIGCHLD, &process->on_child, NULL);
    sigprocmask(SIG_SETMASK, &process->blocked, NULL);
}

/* Returns 0 or an errno, which the child sends through a pipe that a successful exec closes. */
static int start(char *const *argv, struct process *process)
{
    int report[2], failure = 0;
    if (pipe2(report, O_CLOEXEC) != 0)
        return errno;
    pid_t parent = getpid();
    process->pid = fork();
    if (process->pid == 0) {
        /* SIGKILL cannot be forwarded, so the kernel does it. */
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        if (getppid() != parent)
            _exit(EXIT_FAILURE);
        restore(process);
        execvp(argv[0], argv);
        failure = errno;
        _exit(write(report[1], &failure, sizeof(failure)) < 0);
    }
    if (process->pid < 0)
        failure = errno;
    close(report[1]);
    if (process->pid > 0 && read(report[0], &failure, sizeof(failure)) > 0)
        waitpid(process->pid, NULL, 0);
    close(report[0]);
    return failure;
}

int process_start(struct process *process, char *const *argv, bool tracks_family, struct error *error)
{
    sigset_t awaited;
    sigemptyset(&awaited);
    sigaddset(&awaited, SIGCHLD);
    for (size_t i = 0; i < ARRAY_SIZE(forwarded); i++)
        sigaddset(&awaited, forwarded[i]);

    /* An ignored SIGCHLD would discard the child's status. */
    *process = (struct process){0};
    sigaction(SIGCHLD, &(struct sigaction){.sa_handler = SIG_DFL}, &process->on_child);
    sigprocmask(SIG_BLOCK, &awaited, &process->blocked);
    witness_start(&process->witness, argv);
    if (tracks_family)
        family_found(&process->family);

    process->signal_fd = signalfd(-1, &awaited, SFD_CLOEXEC | SFD_NONBLOCK);
    int failure = process->signal_fd < 0 ? errno : start(argv, process);
    if (failure)
        error_set(error, "cannot run '%s': %s", argv[0], strerror(failure));
    return failure;
}

void process_finish(struct process *process)
{
    close(process->signal_fd);
    witness_stop(&process->witness);
    family_dissolve(&process->family);
    restore(process);
}

uint64_t now_ms(void)
{
    return clock_now_ns() / 1000000;
}

static void reap(struct process *process)
{
    int wait_status;
    for (pid_t pid; (pid = waitpid(-1, &wait_status, WNOHANG)) > 0;) {
        if (pid == process->pid && !process->has_ended) {
            process->has_ended = true;
            process->wait_status = wait_status;
        }
    }
}

static void forward(struct process *process, int number)
{
    bool has_it = witness_saw(&process->witness, number) && getpgid(process->pid) == getpgrp();
    process->was_interrupted |= number == SIGHUP || number == SIGINT || number == SIGQUIT || number == SIGTERM;
    if (!has_it && !process->has_ended)
        kill(process->pid, number);
}

void process_wait(struct process *process, const int fds[2], uint64_t deadline_ms)
{
    struct pollfd watched[] = {{process->signal_fd, POLLIN}, {fds[0], POLLIN}, {fds[1], POLLIN}};
    uint64_t now = now_ms();
    poll(watched, ARRAY_SIZE(watched), deadline_ms > now ? (int)MIN(deadline_ms - now, INT_MAX) : 0);
    for (struct signalfd_siginfo info; watched[0].revents && read(process->signal_fd, &info, sizeof(info)) > 0;) {
        if (info.ssi_signo == SIGCHLD)
            reap(process);
        else
            forward(process, (int)info.ssi_signo);
    }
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
