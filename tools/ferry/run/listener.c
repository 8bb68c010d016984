/* Makes a run's key, sockets and ledger, and answers those who have the key. */
#include "tools/ferry/run/listener.h"

#include "include/channel_socket.h"
#include "tools/ferry/base/environment.h"

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

static bool make_key(struct run_key *key)
{
    uint8_t *digits = (uint8_t *)key;
    if (getentropy(key, sizeof(*key)) != 0)
        return false;
    for (size_t i = 0; i < sizeof(*key); i++)
        digits[i] = "0123456789abcdef"[digits[i] % 16];
    return true;
}

/* Open to every user, since the key is what keeps strangers out. */
static int bind_socket(const struct run_key *key, bool abstract)
{
    struct sockaddr_un address = run_address(key, abstract);
    int fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    mode_t mask = umask(0);
    if (fd >= 0 && bind(fd, (struct sockaddr *)&address, sizeof(address)) != 0) {
        close(fd);
        fd = -1;
    }
    umask(mask);
    return fd;
}

static bool make_ledger(struct listener *listener)
{
    int fd = listener->ledger_fd = memfd_create("ferry-ledger", MFD_CLOEXEC | MFD_ALLOW_SEALING);
    /* A limit on file size counts for files in memory too. */
    sighandler_t on_limit = signal(SIGXFSZ, SIG_IGN);
    bool is_sized = fd >= 0 && ftruncate(fd, listener->ledger_B) == 0;
    signal(SIGXFSZ, on_limit);
    if (!is_sized || fcntl(fd, F_ADD_SEALS, F_SEAL_SHRINK | F_SEAL_GROW | F_SEAL_SEAL) != 0)
        return false;
    void *ledger = mmap(NULL, listener->ledger_B, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    listener->ledger = ledger == MAP_FAILED ? NULL : ledger;
    return listener->ledger;
}

bool listener_open(struct listener *listener, uint32_t wishes, size_t expected_count, struct error *error)
{
    *listener = (struct listener){
        .fds = {-1, -1}, .ledger_fd = -1, .ledger_B = sizeof(struct ledger) + expected_count * sizeof(struct expected)};
    bool ready = make_key(&listener->key) && make_ledger(listener);
    for (size_t i = 0; ready && i < ARRAY_SIZE(listener->fds); i++)
        listener->fds[i] = bind_socket(&listener->key, i);
    if (MAX(listener->fds[0], listener->fds[1]) < 0)
        return FAIL(error, "cannot open a channel for the driver: %s", strerror(errno));
    listener->ledger->wishes = wishes;

    char keys[8 * sizeof(struct run_key)];
    snprintf(keys, sizeof(keys), "%.*s%s", (int)sizeof(listener->key), (const char *)&listener->key,
             getenv(RUN_VARIABLE) ?: "");
    return set_variable(RUN_VARIABLE, keys, error);
}

void listener_close(struct listener *listener)
{
    const char *keys = getenv(RUN_VARIABLE);
    if (keys && strncmp(keys, (const char *)&listener->key, sizeof(listener->key)) == 0)
        setenv(RUN_VARIABLE, keys + sizeof(listener->key), true);
    if (listener->fds[0] >= 0)
        unlink(run_address(&listener->key, false).sun_path);
    if (listener->ledger)
        munmap(listener->ledger, listener->ledger_B);
    close(listener->fds[0]);
    close(listener->fds[1]);
    close(listener->ledger_fd);
}

/* Takes as long whichever digit is wrong. */
static bool is_same_key(const struct run_key *a, const struct run_key *b)
{
    unsigned difference = 0;
    for (size_t i = 0; i < sizeof(a->secret); i++)
        difference |= a->secret[i] ^ b->secret[i];
    return !difference;
}

void listener_serve(const struct listener *listener, request_handler *handle, void *context)
{
    for (size_t i = 0; i < ARRAY_SIZE(listener->fds); i++) {
        struct request request;
        struct answer answer = {0};
        int answer_fd;
        if (message_receive(listener->fds[i], &request, sizeof(request), &answer_fd, MSG_DONTWAIT) == 0 &&
            is_same_key(&request.key, &listener->key)) {
            int passed = request.kind == REQUEST_LEDGER ? dup(listener->ledger_fd) : handle(context, &request, &answer);
            message_send(answer_fd, &answer, sizeof(answer), passed, MSG_DONTWAIT);
            if (passed >= 0)
                close(passed);
        }
        if (answer_fd >= 0)
            close(answer_fd);
    }
}
