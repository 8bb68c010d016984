/* Starts the witness, and asks it over a socket which signals wait for it. */
#include "tools/ferry/run/witness.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

/* A signal that is sent by the command's name, as killall does, must not look as if it went to the group. */
static void drop_name(char *const *argv)
{
    while (argv[1])
        argv++;
    memset(program_invocation_name, 0, strchr(*argv, '\0') - program_invocation_name);
    prctl(PR_SET_NAME, "signal-witness");
}

static void testify(int fd)
{
    for (uint8_t number; read(fd, &number, 1) == 1;) {
        sigset_t asked;
        sigemptyset(&asked);
        sigaddset(&asked, number);
        bool seen = sigtimedwait(&asked, NULL, &(struct timespec){0}) == number;
        send(fd, &seen, 1, MSG_NOSIGNAL);
    }
}

void witness_start(struct witness *witness, char *const *argv)
{
    int pair[2];
    *witness = (struct witness){0};
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, pair) != 0)
        return;
    pid_t pid = fork();
    if (pid == 0) {
        close(pair[0]);
        drop_name(argv);
        testify(pair[1]);
        _exit(0);
    }
    close(pair[1]);
    if (pid < 0)
        close(pair[0]);
    else
        *witness = (struct witness){pid, pair[0]};
}

void witness_stop(struct witness *witness)
{
    if (witness->pid) {
        close(witness->fd);
        waitpid(witness->pid, NULL, 0);
    }
}

/* The kernel signals a group's youngest members first, so the witness has the signal before its parent wakes. */
bool witness_saw(const struct witness *witness, int number)
{
    bool seen = false;
    return witness->pid && send(witness->fd, &(uint8_t){number}, 1, MSG_NOSIGNAL) == 1 &&
           read(witness->fd, &seen, 1) == 1 && seen;
}
