/* The native half of gmp.it.programs.Natives. */
#include <jni.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <unistd.h>

#define NATIVE(type, name) JNIEXPORT type JNICALL Java_gmp_it_programs_Natives_##name

static JavaVM *vm;
static sem_t gate;
static atomic_int napping;
static __thread jint per_thread;

static jint twice(JNIEnv *env, jclass owner, jint n) { return 2 * n; }

static void call_run(JNIEnv *env, jobject runnable) {
  jclass type = (*env)->GetObjectClass(env, runnable);
  (*env)->CallVoidMethod(env, runnable, (*env)->GetMethodID(env, type, "run", "()V"));
}

static void *attach_and_run(void *runnable) {
  JNIEnv *env;
  (*vm)->AttachCurrentThread(vm, (void **)&env, NULL);
  call_run(env, runnable);
  (*env)->DeleteGlobalRef(env, runnable);
  (*vm)->DetachCurrentThread(vm);
  return NULL;
}

JNIEXPORT jint JNICALL JNI_OnLoad(JavaVM *loading, void *reserved) {
  JNIEnv *env;
  JNINativeMethod method = {"twice", "(I)I", (void *)twice};
  vm = loading;
  sem_init(&gate, 0, 0);
  (*vm)->GetEnv(vm, (void **)&env, JNI_VERSION_1_8);
  jclass owner = (*env)->FindClass(env, "gmp/it/programs/Natives");
  return (*env)->RegisterNatives(env, owner, &method, 1) == 0 ? JNI_VERSION_1_8 : JNI_ERR;
}

NATIVE(jlong, osThread)(JNIEnv *env, jclass owner) { return (jlong)pthread_self(); }

NATIVE(jint, swapPerThread)(JNIEnv *env, jclass owner, jint value) {
  jint old = per_thread;
  per_thread = value;
  return old;
}

NATIVE(void, awaitGate)(JNIEnv *env, jclass owner) {
  while (sem_wait(&gate) != 0) {}
}

NATIVE(void, openGate)(JNIEnv *env, jclass owner) { sem_post(&gate); }

NATIVE(jint, nap)(JNIEnv *env, jclass owner, jint micros) {
  jint company = ++napping;
  usleep(micros);
  napping--;
  return company;
}

NATIVE(void, callBack)(JNIEnv *env, jclass owner, jobject runnable) { call_run(env, runnable); }

NATIVE(void, callBackOnNewThread)(JNIEnv *env, jclass owner, jobject runnable) {
  pthread_t thread;
  pthread_create(&thread, NULL, attach_and_run, (*env)->NewGlobalRef(env, runnable));
  pthread_join(thread, NULL);
}

NATIVE(jobject, currentThread)(JNIEnv *env, jclass owner) {
  jclass type = (*env)->FindClass(env, "java/lang/Thread");
  jmethodID method = (*env)->GetStaticMethodID(env, type, "currentThread", "()Ljava/lang/Thread;");
  return (*env)->CallStaticObjectMethod(env, type, method);
}

NATIVE(jdouble, sum)(JNIEnv *env, jobject self, jbyte a, jlong b, jfloat c, jdouble d) {
  return a + b + c + d;
}
