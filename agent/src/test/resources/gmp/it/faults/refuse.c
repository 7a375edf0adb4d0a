/* Preloaded, makes pthread_create fail for as long as the file $REFUSE_THREADS_WHILE exists. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <pthread.h>
#include <stdlib.h>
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
