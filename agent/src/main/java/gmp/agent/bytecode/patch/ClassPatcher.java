package gmp.agent.bytecode.patch;

import static org.objectweb.asm.Opcodes.ACC_NATIVE;
import static org.objectweb.asm.Opcodes.ASM9;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.IRETURN;

import gmp.agent.bytecode.ClassFile;
import gmp.agent.jdk.UnsupportedJdk;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/** Applies a class's edits: all of them, or none. Maps bytes to bytes and loads no class. */
final class ClassPatcher extends ClassVisitor {
  private final String className;
  private final List<Edit> edits;
  private final Set<Edit> applied = new HashSet<>();
  private final CallSites sites;
  private int methodsSeen;

  private ClassPatcher(ClassWriter out, String className, List<Edit> edits, CallSites sites) {
    super(ASM9, out);
    this.sites = sites;
    this.className = className;
    this.edits = edits;
  }

  /**
   * Returns the patched class.
   *
   * @throws UnsupportedJdk if a required edit found no place
   */
  static byte[] patch(byte[] original, List<Edit> edits) {
    ClassFile in = new ClassFile(original);
    ClassWriter out = new ClassWriter(in, 0);
    for (Edit edit : apply(in, edits, out)) {
      edit.missed(in.getClassName());
    }
    return out.toByteArray();
  }

  /** Returns the edits that found no place. */
  static List<Edit> apply(ClassFile in, List<Edit> edits, ClassWriter out) {
    ClassPatcher patcher =
        new ClassPatcher(out, in.getClassName(), edits, new CallSites(in, edits));
    in.accept(patcher, 0);
    List<Edit> missed = new ArrayList<>(edits);
    missed.removeAll(patcher.applied);
    return missed;
  }

  void applied(Edit edit) {
    applied.add(edit);
  }

  @Nullable Edit editOfCall(List<Edit> candidates, String owner, String name, String descriptor) {
    return sites.editOf(candidates, owner, name, descriptor);
  }

  @Override
  public @Nullable MethodVisitor visitMethod(
      int access,
      String name,
      String descriptor,
      @Nullable String signature,
      String @Nullable [] exceptions) {
    List<Edit> mine = new ArrayList<>(0);
    boolean mayCall = sites.mayBeIn(methodsSeen++);
    for (Edit edit : edits) {
      if ((edit.isOfCalls() && !mayCall) || !edit.appliesIn(name, descriptor)) {
        continue;
      }
      if (edit.kind == Edit.REPLACE_NATIVE || edit.kind == Edit.IMPLEMENT) {
        MethodVisitor code =
            cv.visitMethod(access & ~ACC_NATIVE, name, descriptor, signature, exceptions);
        if (edit.kind == Edit.IMPLEMENT) {
          forward(edit, code, descriptor);
        } else {
          writeBody(edit, code, descriptor);
        }
        return null;
      }
      mine.add(edit);
    }
    MethodVisitor out = cv.visitMethod(access, name, descriptor, signature, exceptions);
    // Given its own visitor back, ASM copies the method without parsing it.
    return mine.isEmpty() || name.equals("<clinit>")
        ? out
        : new MethodPatcher(out, this, mine, access, name, descriptor);
  }

  private void writeBody(Edit edit, MethodVisitor code, String descriptor) {
    Type result = Type.getReturnType(descriptor);
    code.visitAnnotation("Ljdk/internal/vm/annotation/ForceInline;", true);
    code.visitAnnotation("Ljdk/internal/vm/annotation/Hidden;", true);
    code.visitMethodInsn(INVOKESTATIC, className, edit.call, descriptor, false);
    edit.hook.callFor(code, result);
    code.visitInsn(result.getOpcode(IRETURN));
    code.visitMaxs(result.getSize(), 0);
    applied(edit);
  }

  private void forward(Edit edit, MethodVisitor code, String descriptor) {
    Type result = Type.getReturnType(descriptor);
    int slots = 0;
    for (Type argument : Type.getArgumentTypes(descriptor)) {
      code.visitVarInsn(argument.getOpcode(ILOAD), slots);
      slots += argument.getSize();
    }
    edit.hook.callFor(code, result);
    code.visitInsn(result.getOpcode(IRETURN));
    code.visitMaxs(Math.max(slots, result.getSize()), slots);
    applied(edit);
  }
}
