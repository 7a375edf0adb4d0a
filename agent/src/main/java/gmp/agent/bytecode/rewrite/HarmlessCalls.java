package gmp.agent.bytecode.rewrite;

import java.util.Set;

/** Library methods that never call back into the program, so that no recursion passes through. */
final class HarmlessCalls {
  /** Final classes, whose methods can reach the program only through an argument. */
  private static final Set<String> VALUE_CLASSES =
      Set.of(
          "Math",
          "StrictMath",
          "String",
          "StringBuilder",
          "Boolean",
          "Byte",
          "Character",
          "Short",
          "Integer",
          "Long",
          "Float",
          "Double");

  private static final Set<String> METHODS =
      Set.of(
          "Object.<init>",
          "Object.getClass",
          "Record.<init>",
          "Enum.<init>",
          "Number.<init>",
          "System.arraycopy",
          "System.nanoTime",
          "System.currentTimeMillis");

  private static final String JAVA_LANG = "java/lang/";

  private HarmlessCalls() {}

  static boolean contains(String owner, String name, String descriptor, boolean ownerIsSuperclass) {
    if (owner.startsWith(JAVA_LANG)) {
      String simpleName = owner.substring(JAVA_LANG.length());
      if (VALUE_CLASSES.contains(simpleName)) {
        return takesOnlyValues(descriptor);
      } else if (name.equals("<init>")
          && (owner.endsWith("Exception") || owner.endsWith("Error"))) {
        // As a super constructor it would run a subclass's fillInStackTrace.
        return !ownerIsSuperclass && takesOnlyValues(descriptor);
      }
      return METHODS.contains(simpleName + "." + name);
    } else if (owner.equals("java/util/Objects")) {
      return name.startsWith("check")
          || (name.equals("requireNonNull") && !descriptor.contains("Supplier"));
    }
    return owner.equals("kotlin/jvm/internal/Intrinsics") && name.startsWith("check");
  }

  /** Whether each parameter is a primitive, a string or an array of those. */
  private static boolean takesOnlyValues(String descriptor) {
    int end = descriptor.indexOf(')');
    for (int i = descriptor.indexOf('L'); i >= 0 && i < end; i = descriptor.indexOf('L', i + 1)) {
      if (!descriptor.startsWith("Ljava/lang/String;", i)) {
        return false;
      }
    }
    return true;
  }
}
