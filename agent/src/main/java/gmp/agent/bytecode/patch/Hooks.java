package gmp.agent.bytecode.patch;

import gmp.agent.jdk.Descriptors;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;

/** The hooks of one class, by name. Hooks are not overloaded. */
public final class Hooks {
  private final Class<?> owner;
  private final Method[] methods;

  /** The class must be public, and its hooks' signatures must use only {@code java.base}. */
  public Hooks(Class<?> owner) {
    this.owner = owner;
    this.methods = owner.getDeclaredMethods();
  }

  /** The hook with this name. */
  public Hook named(String name) {
    for (Method method : methods) {
      if (method.getName().equals(name) && Modifier.isPublic(method.getModifiers())) {
        return new Hook(
            method.getParameterCount(),
            Descriptors.internalName(owner),
            name,
            Descriptors.of(method));
      }
    }
    throw new IllegalArgumentException("no hook " + owner.getName() + "." + name);
  }

  /** A static method that patched code calls. */
  public static final class Hook {
    static final Hook NONE = new Hook(0, "", "", "");

    final int arity;
    final String owner;
    final String name;
    final String descriptor;

    private Hook(int arity, String owner, String name, String descriptor) {
      this.arity = arity;
      this.owner = owner;
      this.name = name;
      this.descriptor = descriptor;
    }
  }
}
