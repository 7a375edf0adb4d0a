package gmp.explore.jdk.internal.misc;

import java.lang.reflect.Field;
import org.jspecify.annotations.Nullable;

/** The members of the JDK's class that the explorer uses. */
public final class Unsafe {
  private Unsafe() {}

  public static native Unsafe getUnsafe();

  public native long objectFieldOffset(Class<?> owner, String name);

  public native Object staticFieldBase(Field field);

  public native long staticFieldOffset(Field field);

  public native void ensureClassInitialized(Class<?> type);

  public native boolean shouldBeInitialized(Class<?> type);

  public native Object allocateInstance(Class<?> type) throws InstantiationException;

  public native void throwException(Throwable thrown);

  public native Object getReference(Object base, long offset);

  public native void putReference(Object base, long offset, @Nullable Object value);

  public native int getInt(Object base, long offset);

  public native void putInt(Object base, long offset, int value);

  public native long getLong(Object base, long offset);

  public native void putLong(Object base, long offset, long value);

  public native byte getByte(Object base, long offset);

  public native void putByte(Object base, long offset, byte value);

  public native void putShort(Object base, long offset, short value);

  public native boolean compareAndSetLong(Object base, long offset, long expected, long value);

  public native void park(boolean absolute, long time);

  public native void unpark(Object thread);
}
