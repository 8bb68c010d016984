/* Finds the command's descendants in /proc. */
#include "tools/ferry/run/family.h"

#include <dirent.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <unistd.h>

struct relation {
    pid_t pid, parent;
};

/* 0 for a process that has gone. */
static pid_t parent_of(pid_t pid)
{
    char text[256];
    snprintf(text, sizeof(text), "/proc/%d/stat", pid);
    FILE *file = fopen(text, "re");
    if (!file)
        return 0;
    text[fread(text, 1, sizeof(text) - 1, file)] = '\0';
    fclose(file);
    /* PID (NAME) STATE PARENT, where the name may hold anything. */
    const char *name_end = strrchr(text, ')');
    return name_end && strlen(name_end) > strlen(") S") ? (pid_t)strtol(name_end + strlen(") S"), NULL, 10) : 0;
}

static struct array list_relations(void)
{
    struct array relations = {0};
    DIR *listing = opendir("/proc");
    for (const struct dirent *entry; listing && (entry = readdir(listing));) {
        pid_t pid = (pid_t)strtol(entry->d_name, NULL, 10);
        struct relation *relation = pid > 0 ? array_push(&relations, sizeof(*relation)) : NULL;
        if (relation)
            *relation = (struct relation){pid, parent_of(pid)};
    }
    if (listing)
        closedir(listing);
    return relations;
}

void family_found(struct family *family)
{
    struct array relations = list_relations();
    FOR_EACH_ITEM(struct relation, relation, &relations) {
        pid_t *stranger = relation->parent == getpid() ? array_push(&family->strangers, sizeof(*stranger)) : NULL;
        if (stranger)
            *stranger = relation->pid;
    }
    array_free(&relations);
    prctl(PR_SET_CHILD_SUBREAPER, 1);
}

void family_dissolve(struct family *family)
{
    array_free(&family->strangers);
}

static size_t signal_below(const struct family *family, const struct array *relations, pid_t parent, int number)
{
    size_t count = 0;
    FOR_EACH_ITEM(struct relation, relation, relations) {
        if (relation->parent != parent)
            continue;
        bool is_member = true;
        FOR_EACH_ITEM(pid_t, stranger, &family->strangers)
            is_member &= *stranger != relation->pid;
        if (is_member) {
            count += kill(relation->pid, number) == 0;
            count += signal_below(family, relations, relation->pid, number);
        }
    }
    return count;
}

size_t family_signal(const struct family *family, int number)
{
    struct array relations = list_relations();
    size_t count = signal_below(family, &relations, getpid(), number);
    array_free(&relations);
    return count;
}
