/*
 * Preloaded into a server. It writes down every change and sync under one directory, and kills
 * the process just before a chosen one. Disk.java works out from that trace what a power cut leaves.
 *
 *   POWER_ROOT     the directory, as a real path
 *   POWER_TRACE    the trace: a line "KIND PATH OFFSET LENGTH" for each call, then a write's bytes
 *   POWER_TRIGGER  a file that may appear at any time, with lines "KINDS SUFFIX COUNT". Each line
 *                  in turn waits for so many calls of those kinds on a path with that suffix ("*"
 *                  for any). The call that ends the last line is never made.
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <signal.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define REAL(name) ((__typeof__(&name))dlsym(RTLD_NEXT, #name))

enum kind { CREATE = 'c', MKDIR = 'm', UNLINK = 'u', WRITE = 'w', TRUNCATE = 't', SYNC = 's', CUT = 'x' };

/* Held from before a call until it is in the trace, so that the trace has the true order. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static FILE *trace, *trigger;
static char kinds[16], suffix[64];
static long calls_left;

/* The path from the root on, which is "/" for the root itself; NULL if it is elsewhere. */
static const char *watched(const char *path) {
  const char *root = getenv("POWER_ROOT");
  size_t length = strlen(root);
  if (strncmp(path, root, length) != 0 || (path[length] != '/' && path[length] != '\0')) return NULL;
  return path[length] ? path + length : "/";
}

static const char *watched_descriptor(int descriptor, char path[PATH_MAX]) {
  char link[32];
  snprintf(link, sizeof link, "/proc/self/fd/%d", descriptor);
  ssize_t length = readlink(link, path, PATH_MAX - 1);
  if (length < 0) return NULL;
  path[length] = '\0';
  return strstr(path, " (deleted)") ? NULL : watched(path);
}

static void record(enum kind kind, const char *path, long offset, const void *bytes, long length) {
  if (!trace && !(trace = fopen(getenv("POWER_TRACE"), "ae"))) abort();
  fprintf(trace, "%c %s %ld %ld\n", kind, path, offset, length);
  if (length > 0) fwrite(bytes, 1, length, trace);
  if (fflush(trace) != 0) abort();
}

static bool read_trigger_line(void) {
  return fscanf(trigger, "%15s %63s %ld", kinds, suffix, &calls_left) == 3;
}

static bool is_awaited(enum kind kind, const char *path) {
  size_t length = strlen(path), tail = strlen(suffix);
  return strchr(kinds, kind)
      && (strcmp(suffix, "*") == 0 || (length >= tail && strcmp(path + length - tail, suffix) == 0));
}

static void begin(enum kind kind, const char *path) {
  pthread_mutex_lock(&lock);
  if (!trigger && (trigger = fopen(getenv("POWER_TRIGGER"), "re")) && !read_trigger_line()) abort();
  if (trigger && is_awaited(kind, path) && --calls_left == 0 && !read_trigger_line()) {
    record(CUT, path, 0, NULL, 0);
    /* An answer that was given too early must have time to reach its client. */
    usleep(30 * 1000);
    kill(getpid(), SIGKILL);
    for (;;) pause();
  }
}

static void end(bool done, enum kind kind, const char *path, long offset, const void *bytes, long length) {
  int error = errno;
  if (done) record(kind, path, offset, bytes, length);
  pthread_mutex_unlock(&lock);
  errno = error;
}

int open64(const char *path, int flags, ...) {
  va_list rest;
  va_start(rest, flags);
  mode_t mode = (flags & O_CREAT) || (flags & O_TMPFILE) == O_TMPFILE ? va_arg(rest, mode_t) : 0;
  va_end(rest);
  const char *name = (flags & O_CREAT) && access(path, F_OK) != 0 ? watched(path) : NULL;
  if (name) begin(CREATE, name);
  int result = REAL(open64)(path, flags, mode);
  if (name) end(result >= 0, CREATE, name, 0, NULL, 0);
  return result;
}

int mkdir(const char *path, mode_t mode) {
  const char *name = watched(path);
  if (name) begin(MKDIR, name);
  int result = REAL(mkdir)(path, mode);
  if (name) end(result == 0, MKDIR, name, 0, NULL, 0);
  return result;
}

int unlink(const char *path) {
  const char *name = watched(path);
  if (name) begin(UNLINK, name);
  int result = REAL(unlink)(path);
  if (name) end(result == 0, UNLINK, name, 0, NULL, 0);
  return result;
}

ssize_t pwrite64(int descriptor, const void *bytes, size_t length, off64_t offset) {
  char path[PATH_MAX];
  const char *name = watched_descriptor(descriptor, path);
  if (name) begin(WRITE, name);
  ssize_t result = REAL(pwrite64)(descriptor, bytes, length, offset);
  if (name) end(result > 0, WRITE, name, offset, bytes, result);
  return result;
}

int ftruncate64(int descriptor, off64_t length) {
  char path[PATH_MAX];
  const char *name = watched_descriptor(descriptor, path);
  if (name) begin(TRUNCATE, name);
  int result = REAL(ftruncate64)(descriptor, length);
  if (name) end(result == 0, TRUNCATE, name, length, NULL, 0);
  return result;
}

/* The trace alone says what is durable, so the real disk is spared the sync. */
int fsync(int descriptor) {
  char path[PATH_MAX];
  const char *name = watched_descriptor(descriptor, path);
  if (name) {
    begin(SYNC, name);
    end(true, SYNC, name, 0, NULL, 0);
  }
  return 0;
}

int fdatasync(int descriptor) {
  return fsync(descriptor);
}
