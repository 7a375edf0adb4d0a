package gmp.agent.bytecode.rewrite;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.objectweb.asm.Opcodes.ASM9;
import static org.objectweb.asm.Opcodes.IFGT;
import static org.objectweb.asm.Opcodes.IFLE;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.SIPUSH;
import static org.objectweb.asm.Opcodes.V1_5;

import gmp.agent.options.Preempt;
import java.io.IOException;
import java.net.URI;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;

/** ASM is the judge of what the splicer writes. */
class ClassSplicerTest {
  /** So every jump, switch, handler, frame, line and scope has followed its instruction. */
  @Test
  void takingTheChecksOutGivesTheClassBack() throws IOException {
    Path folder = FileSystems.getFileSystem(URI.create("jrt:/")).getPath("/modules/java.base/java");
    List<Path> files;
    try (Stream<Path> all = Files.walk(folder)) {
      files = all.filter(file -> file.toString().endsWith(".class")).toList();
    }
    int changed = 0;
    for (Path file : files) {
      byte[] original = Files.readAllBytes(file);
      ClassScan scan = new ClassScan(original).openAll();
      new CheckPlanner(Preempt.ALL, false).plan(scan);
      byte[] spliced = ClassSplicer.splice(scan);
      changed += spliced.length > original.length ? 1 : 0;
      assertArrayEquals(withoutChecks(original), withoutChecks(spliced), file::toString);
    }
    assertTrue(changed > 1_000, changed + " changed");
  }

  @Test
  void aWideJumpStillReachesItsTarget() throws Throwable {
    byte[] original =
        Fixtures.assemble(
            V1_5,
            code -> {
              Label head = new Label();
              Label end = new Label();
              code.visitLabel(head);
              code.visitVarInsn(ILOAD, 0);
              code.visitJumpInsn(IFLE, end);
              code.visitIincInsn(0, -2);
              code.visitJumpInsn(Bytecodes.GOTO_W, head);
              code.visitLabel(end);
              code.visitVarInsn(ILOAD, 0);
              code.visitInsn(IRETURN);
            });
    Rig rig = new Rig("async=off");
    assertEquals(-1, Rig.call(rig.load(original), "run", 5));
    assertEquals(3, rig.takeCalls().size());
  }

  @Test
  void aClassWithAFullConstantPoolIsLeftAlone() throws Throwable {
    ClassReader loop =
        new ClassReader(
            Fixtures.assemble(
                V1_5,
                code -> {
                  Label head = new Label();
                  code.visitLabel(head);
                  code.visitIincInsn(0, -1);
                  code.visitVarInsn(ILOAD, 0);
                  code.visitJumpInsn(IFGT, head);
                  code.visitVarInsn(ILOAD, 0);
                  code.visitInsn(IRETURN);
                }));
    int neededForACheck = 6;
    Rig roomy = new Rig("async=off");
    assertEquals(0, Rig.call(roomy.load(withRoomFor(neededForACheck, loop)), "run", 2));
    assertEquals(2, roomy.takeCalls().size());

    Rig full = new Rig("async=off");
    assertNull(full.transform(withRoomFor(neededForACheck - 1, loop)));
    assertTrue(full.skipped.toString().contains("constant pool is full"), full.skipped::toString);
  }

  private static byte[] withRoomFor(int constants, ClassReader original) {
    ClassWriter out = new ClassWriter(original, 0);
    original.accept(out, 0);
    for (int value = 0; out.newConst(value) < 65_534 - constants; value++) {}
    return out.toByteArray();
  }

  /** The class as ASM writes it afresh, so that equal classes have equal bytes. */
  private static byte[] withoutChecks(byte[] classFile) {
    ClassWriter out = new ClassWriter(0);
    new ClassReader(classFile)
        .accept(
            new ClassVisitor(ASM9, out) {
              @Override
              public MethodVisitor visitMethod(
                  int access, String name, String type, String signature, String[] exceptions) {
                return new MethodVisitor(
                    ASM9, super.visitMethod(access, name, type, signature, exceptions)) {
                  private boolean checked;

                  @Override
                  public void visitMethodInsn(
                      int opcode, String owner, String callee, String calleeType, boolean itf) {
                    if (!owner.equals(BridgeCalls.BRIDGE)) {
                      super.visitMethodInsn(opcode, owner, callee, calleeType, itf);
                    } else {
                      checked = true;
                    }
                  }

                  /** Every check of this plan pushes the shared site, which javac never would. */
                  @Override
                  public void visitIntInsn(int opcode, int operand) {
                    if (opcode != SIPUSH || operand != CheckSite.SHARED) {
                      super.visitIntInsn(opcode, operand);
                    }
                  }

                  @Override
                  public void visitMaxs(int stack, int locals) {
                    super.visitMaxs(checked ? stack - 1 : stack, locals);
                  }
                };
              }
            },
            0);
    return out.toByteArray();
  }
}
