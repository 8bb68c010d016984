/* The sockets of the channel between the driver and `ferry run`: their addresses, and messages with a descriptor. */
#pragma once

#include "include/channel.h"

#include <errno.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>

static inline struct sockaddr_un run_address(const struct run_key *key, bool abstract)
{
    struct sockaddr_un address = {AF_UNIX};
    snprintf(address.sun_path + abstract, sizeof(address.sun_path) - 1, "/tmp/.ferry-%.16s", key->name);
    return address;
}

union descriptor_space {
    struct cmsghdr header;
    char bytes[CMSG_SPACE(sizeof(int))];
};

/* Sends one message, with the descriptor `passed` unless that is -1. Returns 0 or an errno. */
static inline int message_send(int fd, const void *bytes, size_t size_B, int passed, int flags)
{
    union descriptor_space space = {.bytes = {0}};
    space.header = (struct cmsghdr){.cmsg_len = CMSG_LEN(sizeof(int)), SOL_SOCKET, SCM_RIGHTS};
    memcpy(CMSG_DATA(&space.header), &passed, sizeof(passed));
    struct iovec part = {(void *)bytes, size_B};
    struct msghdr message = {
        .msg_iov = &part, .msg_iovlen = 1, .msg_control = &space, .msg_controllen = passed < 0 ? 0 : sizeof(space)};
    while (sendmsg(fd, &message, flags | MSG_NOSIGNAL) < 0)
        if (errno != EINTR)
            return errno;
    return 0;
}

/* Receives a message of exactly this size. Returns 0 or an errno, and in either case a descriptor or -1. */
static inline int message_receive(int fd, void *bytes, size_t size_B, int *passed, int flags)
{
    union descriptor_space space = {.bytes = {0}};
    struct iovec part = {bytes, size_B};
    struct msghdr message = {
        .msg_iov = &part, .msg_iovlen = 1, .msg_control = &space, .msg_controllen = CMSG_LEN(sizeof(int))};
    ssize_t received_B;
    *passed = -1;
    while ((received_B = recvmsg(fd, &message, flags | MSG_CMSG_CLOEXEC)) < 0)
        if (errno != EINTR)
            return errno;
    if (space.header.cmsg_len == CMSG_LEN(sizeof(int)) && space.header.cmsg_type == SCM_RIGHTS)
        memcpy(passed, CMSG_DATA(&space.header), sizeof(*passed));
    return (size_t)received_B == size_B && !(message.msg_flags & (MSG_TRUNC | MSG_CTRUNC)) ? 0 : EPROTO;
}
