package gmp.agent.launch;

import gmp.agent.jdk.internal.misc.Unsafe;
import java.util.function.Function;

/** Defines one class in the boot loader. Only {@link BootDefiner}'s private copy is allowed to. */
public final class BootDoor implements Function<byte[], Class<?>> {
  @Override
  public Class<?> apply(byte[] bytes) {
    return Unsafe.getUnsafe().defineClass(null, bytes, 0, bytes.length, null, null);
  }
}
