/* A Vulkan program for the tests of `ferry run`. Each argument is something that it does, and it destroys nothing. */
#include "tools/client/client.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mount.h>
#include <sys/resource.h>
#include <unistd.h>

#define NOBODY 65534

static struct client client;
static struct client_buffer buffer;
static VkInstance instance;
static char **rest;
static volatile sig_atomic_t interrupt_count;

static bool make_instance(void)
{
    return vkCreateInstance(&(VkInstanceCreateInfo){VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO}, NULL, &instance) == 0;
}

static bool make_device(void)
{
    return client_open(&client, &(struct client_options){0}) && client_buffer_create(&client, 64, &buffer);
}

static bool fill(void)
{
    client_begin(&client);
    vkCmdFillBuffer(client.commands, buffer.handle, 0, 64, 7);
    return client_finish(&client);
}

static bool draw(void)
{
    client_begin(&client);
    vkCmdDispatch(client.commands, 1, 1, 1);
    return client_finish(&client);
}

/* As a program that ignores results. */
static bool be_refused(void)
{
    client_begin(&client);
    vkCmdFillBuffer(client.commands, buffer.handle, 0, 4096, 7);
    return !client_end(&client);
}

static bool close_all(void)
{
    closefrom(STDERR_FILENO + 1);
    return true;
}

static bool allow_no_files(void)
{
    return setrlimit(RLIMIT_NOFILE, &(struct rlimit){0, 1024}) == 0;
}

static bool become_nobody(void)
{
    return setgid(NOBODY) == 0 && setuid(NOBODY) == 0;
}

/* Only for a mount namespace of its own. */
static bool empty_tmp(void)
{
    return mount("none", "/tmp", "tmpfs", 0, NULL) == 0;
}

static bool start_again(void)
{
    return execv("/proc/self/exe", rest) == 0;
}

static void count_interrupt(int number)
{
    interrupt_count++;
}

/* Waits long enough for a copy of the signal to arrive. */
static bool interrupt(pid_t target)
{
    signal(SIGINT, count_interrupt);
    sig_atomic_t before = interrupt_count;
    kill(target, SIGINT);
    for (int waited_ms = 0; waited_ms < 200 || (interrupt_count == before && waited_ms < 10000); waited_ms++)
        usleep(1000);
    return printf("<%d interrupts>\n", interrupt_count) > 0;
}

static bool interrupt_group(void)
{
    return interrupt(0);
}

static bool interrupt_parent(void)
{
    return interrupt(getppid());
}

static bool hang(void)
{
    return pause();
}

static bool die(void)
{
    return raise(SIGKILL);
}

static const struct {
    const char *name;
    bool (*act)(void);
} acts[] = {
    {"instance", make_instance},
    {"device", make_device},
    {"fill", fill},
    {"draw", draw},
    {"refusal", be_refused},
    {"close-all", close_all},
    {"no-files", allow_no_files},
    {"nobody", become_nobody},
    {"empty-tmp", empty_tmp},
    {"exec", start_again},
    {"interrupt-group", interrupt_group},
    {"interrupt-parent", interrupt_parent},
    {"hang", hang},
    {"die", die},
};

int main(int argc, char **argv)
{
    for (rest = argv + 1; *rest; rest++) {
        size_t i = 0;
        while (i < ARRAY_SIZE(acts) && strcmp(acts[i].name, *rest) != 0)
            i++;
        if (i == ARRAY_SIZE(acts) || !acts[i].act()) {
            fprintf(stderr, "%s failed: %s\n", *rest, client.error.text);
            _exit(99);
        }
    }
    /* Without the sanitizers' search for leaks, which needs descriptors and privileges. */
    fflush(stdout);
    _exit(EXIT_SUCCESS);
}
