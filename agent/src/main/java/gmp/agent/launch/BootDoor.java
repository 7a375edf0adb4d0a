package gmp.agent.launch;

import gmp.agent.jdk.internal.misc.CDS;
import gmp.agent.jdk.internal.misc.Unsafe;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The launcher's way to the JDK's internals. Only {@link BootDefiner}'s private copy has access.
 */
public final class BootDoor
    implements BiFunction<byte[], @Nullable ClassLoader, Class<?>>, BooleanSupplier {
  /** Defines one class in a JDK loader. */
  @Override
  public Class<?> apply(byte[] bytes, @Nullable ClassLoader loader) {
    return Unsafe.getUnsafe().defineClass(null, bytes, 0, bytes.length, loader, null);
  }

  /** Whether the JVM will archive its classes when it exits. */
  @Override
  public boolean getAsBoolean() {
    return CDS.isDumpingArchive();
  }
}
