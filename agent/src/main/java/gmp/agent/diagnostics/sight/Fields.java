package gmp.agent.diagnostics.sight;

import gmp.agent.jdk.Internals;
import java.lang.invoke.MethodHandle;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Reads private fields by name. A getter might take a lock, or run the program's code. */
final class Fields {
  private static final ClassValue<Map<String, Optional<MethodHandle>>> GETTERS =
      new ClassValue<>() {
        @Override
        protected Map<String, Optional<MethodHandle>> computeValue(Class<?> type) {
          return new ConcurrentHashMap<>();
        }
      };

  private Fields() {}

  /** Null if there is no holder, or it has no such field. */
  static @Nullable Object read(@Nullable Object holder, String name) {
    if (holder == null) {
      return null;
    }
    Class<?> type = holder.getClass();
    Map<String, Optional<MethodHandle>> getters = GETTERS.get(type);
    Optional<MethodHandle> getter = getters.get(name);
    if (getter == null) {
      getter = find(type, name);
      getters.put(name, getter);
    }
    try {
      return getter.isEmpty() ? null : getter.get().invoke(holder);
    } catch (Throwable failure) {
      Internals.rethrow(failure);
      return null;
    }
  }

  /** From the top down, so that the JDK's field is found without a look at the program's class. */
  private static Optional<MethodHandle> find(@Nullable Class<?> type, String name) {
    if (type == null) {
      return Optional.empty();
    }
    Optional<MethodHandle> inherited = find(type.getSuperclass(), name);
    try {
      return inherited.isPresent()
          ? inherited
          : Optional.of(Internals.trusted().unreflectGetter(type.getDeclaredField(name)));
    } catch (ReflectiveOperationException | LinkageError | SecurityException absent) {
      return Optional.empty();
    }
  }
}
