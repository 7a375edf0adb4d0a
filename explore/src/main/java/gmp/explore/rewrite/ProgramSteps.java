package gmp.explore.rewrite;

import gmp.explore.control.Op;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.jar.asm.Type;

/** Adds a step before each use of a field, an array or the JDK in one of the program's methods. */
final class ProgramSteps extends Code {
  /** How much of a method gets steps. One that grows too large gets fewer. */
  enum Detail {
    ALL,
    NO_ELEMENTS,
    /** Only what initializes other classes. */
    STATICS
  }

  private final Shape shape;
  private final Detail detail;
  private final boolean checksOwnClass;

  /** In a constructor, how many calls of constructors it takes until {@code this} may be used. */
  private int unconstructed;

  ProgramSteps(MethodVisitor next, Shape shape, Detail detail, int access, String method) {
    super(next);
    this.shape = shape;
    this.detail = detail;
    boolean isConstructor = method.equals("<init>");
    unconstructed = isConstructor ? 1 : 0;
    // Only an enum's instances can be reached before a constructor has run in this schedule.
    checksOwnClass =
        (isConstructor || shape.isEnum() || (access & Opcodes.ACC_STATIC) != 0)
            && !method.equals("<clinit>")
            && (shape.hasStaticState() || !shape.isInterface());
  }

  @Override
  public void visitCode() {
    super.visitCode();
    if (checksOwnClass) {
      pushClass(shape.name);
      pushSite(Op.CALL, shape.name, "<clinit>", false);
      hook(CLASSES, "initialize", CLASS_AND_SITE);
    }
  }

  @Override
  public void visitTypeInsn(int opcode, String type) {
    unconstructed += opcode == Opcodes.NEW && unconstructed > 0 ? 1 : 0;
    super.visitTypeInsn(opcode, type);
  }

  @Override
  public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
    boolean isOwn = owner.equals(shape.name) && shape.modifiers.containsKey(name);
    boolean isFinal = isOwn && shape.has(name, Opcodes.ACC_FINAL);
    Op op = opcode == Opcodes.GETFIELD || opcode == Opcodes.GETSTATIC ? Op.READ : Op.WRITE;
    if (owner.startsWith("java/")) {
      // The JDK's fields are not the program's.
    } else if (opcode == Opcodes.GETSTATIC || opcode == Opcodes.PUTSTATIC) {
      if (!isOwn || (!(isFinal && op == Op.WRITE) && detail != Detail.STATICS)) {
        pushClass(owner);
        pushSite(op, owner, name, false);
        hook(STEPS, "staticField", CLASS_AND_SITE);
      }
    } else if (!isFinal && detail != Detail.STATICS && (op == Op.READ || unconstructed == 0)) {
      pushBeneath(op == Op.READ ? 0 : Type.getType(descriptor).getSize());
      pushSite(op, owner, name, false);
      hook(STEPS, "field", OBJECT_AND_SITE);
    }
    super.visitFieldInsn(opcode, owner, name, descriptor);
  }

  @Override
  public void visitInsn(int opcode) {
    boolean loads = opcode >= Opcodes.IALOAD && opcode <= Opcodes.SALOAD;
    boolean stores = opcode >= Opcodes.IASTORE && opcode <= Opcodes.SASTORE;
    if ((loads || stores) && detail == Detail.ALL) {
      if (opcode == Opcodes.LASTORE || opcode == Opcodes.DASTORE) {
        emit(Opcodes.DUP2_X2, Opcodes.POP2, Opcodes.DUP2_X2, Opcodes.POP);
      } else {
        pushBeneath(loads ? 1 : 2);
      }
      pushSite(loads ? Op.ELEMENT_READ : Op.WRITE, "", "an array element", false);
      hook(STEPS, "element", OBJECT_AND_SITE);
    }
    super.visitInsn(opcode);
  }

  @Override
  public void visitMethodInsn(
      int opcode, String owner, String name, String descriptor, boolean isInterface) {
    boolean constructs = name.equals("<init>");
    boolean hasReceiver = opcode != Opcodes.INVOKESTATIC && !constructs;
    noteNativeCode(owner, name);
    JdkCall call = detail == Detail.STATICS ? JdkCall.PLAIN : JdkCall.of(owner, name, hasReceiver);
    if (call == JdkCall.LOUD) {
      hook(STEPS, call.hook, "()V");
    } else if (call != JdkCall.PLAIN) {
      if (call != JdkCall.QUIET) {
        pushBeneath(hasReceiver ? (Type.getArgumentsAndReturnSizes(descriptor) >> 2) - 1 : -1);
      }
      pushSite(JdkCall.op(owner, name), owner, name, false);
      hook(STEPS, call.hook, call == JdkCall.QUIET ? "(I)V" : OBJECT_AND_SITE);
    }
    super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
    if (call == JdkCall.SHARED || call == JdkCall.QUIET) {
      hook(STEPS, "returned", "()V");
    }
    unconstructed -= constructs && unconstructed > 0 ? 1 : 0;
  }

  private void noteNativeCode(String owner, String name) {
    boolean loadsLibrary =
        (owner.equals("java/lang/System") || owner.equals("java/lang/Runtime"))
            && name.startsWith("load");
    if (loadsLibrary || (owner.equals("java/lang/foreign/Linker") && name.startsWith("downcall"))) {
      String how = loadsLibrary ? "loads" : "calls";
      super.visitLdcInsn("the native code that " + shape.name.replace('/', '.') + " " + how);
      hook(CONTROL + "RuntimeHooks", "note", "(Ljava/lang/String;)V");
    }
  }
}
