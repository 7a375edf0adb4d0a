/*
 * Preloaded, makes pthread_create fail for as long as the file $REFUSE_THREADS_WHILE exists.
 * With $ONE_CPU, the JVM counts one CPU though Linux may use all, as under a container's limit.
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <pthread.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef int create_function(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *);

int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*body)(void *),
                   void *argument) {
  const char *flag = getenv("REFUSE_THREADS_WHILE");
  if (flag != NULL && access(flag, F_OK) == 0) {
    return EAGAIN;
  }
  create_function *create = (create_function *)dlsym(RTLD_NEXT, "pthread_create");
  return create(thread, attributes, body, argument);
}

typedef int affinity_function(pid_t, size_t, cpu_set_t *);

int sched_getaffinity(pid_t pid, size_t size, cpu_set_t *cpus) {
  if (getenv("ONE_CPU") == NULL) {
    return ((affinity_function *)dlsym(RTLD_NEXT, "sched_getaffinity"))(pid, size, cpus);
  }
  memset(cpus, 0, size);
  CPU_SET_S(0, size, cpus);
  return 0;
}
