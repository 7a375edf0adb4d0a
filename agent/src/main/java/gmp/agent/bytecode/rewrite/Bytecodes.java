package gmp.agent.bytecode.rewrite;

import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.IDIV;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IFNONNULL;
import static org.objectweb.asm.Opcodes.IFNULL;
import static org.objectweb.asm.Opcodes.IF_ACMPNE;
import static org.objectweb.asm.Opcodes.INVOKEDYNAMIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.IREM;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.JSR;
import static org.objectweb.asm.Opcodes.LDC;
import static org.objectweb.asm.Opcodes.LDIV;
import static org.objectweb.asm.Opcodes.LOOKUPSWITCH;
import static org.objectweb.asm.Opcodes.LREM;
import static org.objectweb.asm.Opcodes.MONITORENTER;
import static org.objectweb.asm.Opcodes.MULTIANEWARRAY;
import static org.objectweb.asm.Opcodes.RET;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.SALOAD;
import static org.objectweb.asm.Opcodes.SASTORE;
import static org.objectweb.asm.Opcodes.TABLESWITCH;

/** Facts about opcodes as class files hold them, including the forms that ASM hides. */
public final class Bytecodes {
  static final int LDC2_W = 20;
  static final int ILOAD_0 = 26;
  static final int ALOAD_3 = 45;
  static final int ISTORE_0 = 59;
  static final int ASTORE_3 = 78;
  public static final int WIDE = 196;
  static final int GOTO_W = 200;
  public static final int JSR_W = 201;

  /** One digit an opcode, forty a row; 0 where the length depends on the operands. */
  private static final String LENGTHS =
      "1111111111111111232332222211111111111111"
          + "1111111111111122222111111111111111111111"
          + "1111111111111111111111111111111111111111"
          + "1111111111113111111111111111111113333333"
          + "3333333332001111113333333553231133110433"
          + "55";

  private Bytecodes() {}

  public static int fixedLength(int opcode) {
    return LENGTHS.charAt(opcode) - '0';
  }

  static boolean isCall(int opcode) {
    return opcode >= INVOKEVIRTUAL && opcode <= INVOKEDYNAMIC;
  }

  static boolean isConditional(int opcode) {
    return (opcode >= IFEQ && opcode <= IF_ACMPNE) || opcode == IFNULL || opcode == IFNONNULL;
  }

  /** Whether the instruction holds a 16-bit jump distance. */
  public static boolean isShortJump(int opcode) {
    return isConditional(opcode) || opcode == GOTO || opcode == JSR;
  }

  public static boolean isWideJump(int opcode) {
    return opcode == GOTO_W || opcode == JSR_W;
  }

  public static boolean isSwitch(int opcode) {
    return opcode == TABLESWITCH || opcode == LOOKUPSWITCH;
  }

  public static boolean isReturn(int opcode) {
    return opcode >= IRETURN && opcode <= RETURN;
  }

  static boolean fallsThrough(int opcode) {
    return !(opcode == GOTO
        || opcode == GOTO_W
        || opcode == RET
        || opcode == ATHROW
        || isSwitch(opcode)
        || isReturn(opcode));
  }

  /** As HotSpot judges it in a method whose monitors pair up: monitorexit then cannot throw. */
  static boolean canThrow(int opcode) {
    return (opcode >= LDC && opcode <= LDC2_W)
        || (opcode >= IALOAD && opcode <= SALOAD)
        || (opcode >= IASTORE && opcode <= SASTORE)
        || opcode == IDIV
        || opcode == LDIV
        || opcode == IREM
        || opcode == LREM
        || (opcode >= GETSTATIC && opcode <= MONITORENTER)
        || opcode == MULTIANEWARRAY;
  }
}
