/* The native half of gmp.it.programs.OsState. */
#define _GNU_SOURCE
#include <jni.h>
#include <sys/resource.h>
#include <unistd.h>

#define NATIVE(type, name) JNIEXPORT type JNICALL Java_gmp_it_programs_OsState_##name

static __thread jboolean loaded_here;
static __thread jint last_error;

JNIEXPORT jint JNICALL JNI_OnLoad(JavaVM *vm, void *reserved) {
  loaded_here = JNI_TRUE;
  return JNI_VERSION_1_8;
}

NATIVE(jboolean, wasLoadedHere)(JNIEnv *env, jclass owner) { return loaded_here; }

NATIVE(void, fail)(JNIEnv *env, jclass owner, jint code, jint micros) {
  usleep(micros);
  last_error = code;
}

NATIVE(jint, lastError)(JNIEnv *env, jclass owner) { return last_error; }

NATIVE(jint, lowerPriority)(JNIEnv *env, jclass owner) {
  return setpriority(PRIO_PROCESS, gettid(), 19);
}
