package gmp.agent.launch;

import gmp.agent.jdk.internal.misc.Unsafe;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Defines one class in a JDK loader. Only {@link BootDefiner}'s private copy is allowed to. */
public final class BootDoor implements BiFunction<byte[], @Nullable ClassLoader, Class<?>> {
  @Override
  public Class<?> apply(byte[] bytes, @Nullable ClassLoader loader) {
    return Unsafe.getUnsafe().defineClass(null, bytes, 0, bytes.length, loader, null);
  }
}
