package gmp.agent.jdk;

import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.objectweb.asm.Type;

/**
 * Names as class files write them, for classes that are never unloaded. Start-up names the same few
 * classes a thousand times, and spelling them out each time would make work for the JIT.
 */
public final class Descriptors {
  private static final Map<Class<?>, String> NAMES = new ConcurrentHashMap<>(256);

  private Descriptors() {}

  /** Such as {@code java/lang/Thread}, or an array's descriptor. */
  public static String internalName(Class<?> type) {
    String name = NAMES.get(type);
    if (name == null) {
      name = Type.getInternalName(type);
      NAMES.put(type, name);
    }
    return name;
  }

  /** The descriptor of a method or a constructor. */
  public static String of(Executable member) {
    StringBuilder text = new StringBuilder(96).append('(');
    for (Class<?> parameter : member.getParameterTypes()) {
      append(text, parameter);
    }
    append(text.append(')'), member instanceof Method method ? method.getReturnType() : void.class);
    return text.toString();
  }

  private static void append(StringBuilder text, Class<?> type) {
    if (type.isPrimitive()) {
      text.append(type.descriptorString());
    } else if (type.isArray()) {
      text.append(internalName(type));
    } else {
      text.append('L').append(internalName(type)).append(';');
    }
  }
}
