package gmp.explore.rewrite;

import net.bytebuddy.jar.asm.Opcodes;

/** Spells out a synchronized method's monitor as instructions, for {@link MonitorCalls}. */
final class SynchronizedMethod extends Bracket {
  private final String owner;
  private final boolean isStatic;
  private final boolean keepsModifier;
  private final MonitorCalls monitors;

  /**
   * A class that is loaded already cannot lose the modifier. Its method then leaves the JVM's
   * monitor at once, and enters it again only to return. The JIT leaves such a method to the
   * interpreter.
   */
  SynchronizedMethod(MonitorCalls next, Shape shape, int access, boolean keepsModifier) {
    super(next, isStatic(access) ? new Object[0] : new Object[] {shape.name}, shape.hasFrames());
    this.owner = shape.name;
    this.isStatic = isStatic(access);
    this.keepsModifier = keepsModifier;
    monitors = next;
  }

  static boolean isOne(int access) {
    return (access & (Opcodes.ACC_SYNCHRONIZED | Opcodes.ACC_NATIVE)) == Opcodes.ACC_SYNCHRONIZED;
  }

  private static boolean isStatic(int access) {
    return (access & Opcodes.ACC_STATIC) != 0;
  }

  @Override
  void open() {
    if (keepsModifier) {
      pushLock();
      monitors.emit(Opcodes.MONITOREXIT);
    }
    pushLock();
    emit(Opcodes.MONITORENTER);
  }

  @Override
  void close() {
    pushLock();
    emit(Opcodes.MONITOREXIT);
    if (keepsModifier) {
      pushLock();
      monitors.emit(Opcodes.MONITORENTER);
    }
  }

  private void pushLock() {
    if (isStatic) {
      pushClass(owner);
    } else {
      visitVarInsn(Opcodes.ALOAD, 0);
    }
  }
}
