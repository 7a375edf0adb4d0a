package gmp.agent.jdk.internal.misc;

import java.lang.reflect.Field;
import java.security.ProtectionDomain;
import org.jspecify.annotations.Nullable;

/** The members that gmp uses, all present from JDK 17 on. */
public final class Unsafe {
  private Unsafe() {}

  public static native Unsafe getUnsafe();

  public native Class<?> defineClass(
      @Nullable String name,
      byte[] bytes,
      int offset,
      int length,
      @Nullable ClassLoader loader,
      @Nullable ProtectionDomain domain);

  public native Object allocateInstance(Class<?> type) throws InstantiationException;

  public native void ensureClassInitialized(Class<?> type);

  public native void throwException(Throwable thrown);

  public native long objectFieldOffset(Class<?> owner, String name);

  public native long staticFieldOffset(Field field);

  public native Object staticFieldBase(Field field);

  public native @Nullable Object getReference(Object holder, long offset);

  public native @Nullable Object getReferenceVolatile(Object holder, long offset);

  public native void putReference(Object holder, long offset, @Nullable Object value);

  public native void putReferenceRelease(Object holder, long offset, @Nullable Object value);

  public native void putReferenceVolatile(Object holder, long offset, @Nullable Object value);

  public native short getShort(Object holder, long offset);

  public native int getInt(@Nullable Object holder, long offset);

  public native int getIntVolatile(Object holder, long offset);

  public native void putInt(Object holder, long offset, int value);

  public native void putIntRelease(Object holder, long offset, int value);

  public native boolean compareAndSetInt(Object holder, long offset, int expected, int value);

  public native long getLong(Object holder, long offset);

  public native long getLongVolatile(@Nullable Object holder, long offset);

  public native long getLong(long address);

  public native byte getByte(long address);

  public native byte getByte(Object base, long offset);

  public native int addressSize();

  public native void copySwapMemory(
      @Nullable Object from, long fromOffset, Object to, long toOffset, long bytes, long unit);

  public native void putLong(Object holder, long offset, long value);

  public native void putLongVolatile(Object holder, long offset, long value);

  public native boolean getBooleanVolatile(Object holder, long offset);

  public native void putBooleanVolatile(Object holder, long offset, boolean value);

  public native void park(boolean absolute, long time);

  public native void unpark(@Nullable Object thread);

  public native void fullFence();

  public native void storeFence();
}
