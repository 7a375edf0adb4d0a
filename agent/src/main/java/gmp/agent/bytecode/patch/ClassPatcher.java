package gmp.agent.bytecode.patch;

import static org.objectweb.asm.Opcodes.ACC_NATIVE;

import gmp.agent.bytecode.ClassFile;
import gmp.agent.bytecode.rewrite.Bytes;
import gmp.agent.bytecode.rewrite.Constants;
import gmp.agent.jdk.UnsupportedJdk;
import java.util.ArrayList;
import java.util.List;

/**
 * Applies a class's edits: all of them, or none. Maps bytes to bytes and loads no class.
 *
 * <p>It runs in the interpreter at every start, so it decodes only what it changes and copies the
 * rest. ASM would decode every constant and method, and keep the JIT busy with its reader.
 */
final class ClassPatcher {
  final ClassFile in;
  final Texts texts;
  final Constants constants;
  final CallSites sites;

  /** All that follows the constant pool. */
  final Bytes out;

  private final List<Edit> missed;

  /** The edits of calls that any method makes, if the class has such a call. */
  private final List<Edit> ofAnyMethod = new ArrayList<>();

  private final List<Edit> edits;
  private final NameLengths methodNames = new NameLengths();
  private int copied;

  private ClassPatcher(ClassFile in, List<Edit> edits) {
    this.in = in;
    this.edits = edits;
    constants = new Constants(in);
    texts = new Texts(in);
    sites = new CallSites(in, texts, edits);
    out = new Bytes(in.file.length - in.header + 1024);
    missed = new ArrayList<>(edits);
    for (Edit edit : edits) {
      if (edit.method != null) {
        methodNames.add(edit.method);
      } else if (!sites.isEmpty()) {
        ofAnyMethod.add(edit);
      }
    }
    copied = in.header;
    for (int method = 0; method < in.methodCount(); method++) {
      boolean named = methodNames.mayHave(in, in.methodStart(method) + 2);
      List<Edit> mine = named ? editsOf(method) : ofAnyMethod;
      if (!mine.isEmpty()) {
        patchMethod(method, mine);
      }
    }
    copyUpTo(in.file.length);
  }

  /**
   * Returns the patched class.
   *
   * @throws UnsupportedJdk if a required edit found no place
   */
  static byte[] patch(byte[] original, List<Edit> edits) {
    ClassPatcher patcher = new ClassPatcher(new ClassFile(original), edits);
    for (Edit edit : patcher.missed) {
      edit.missed(patcher.in.getClassName());
    }
    return patcher.constants.followedBy(patcher.out);
  }

  /** The edits that would find no place. */
  static List<Edit> misses(ClassFile in, List<Edit> edits) {
    return new ClassPatcher(in, edits).missed;
  }

  void applied(Edit edit) {
    while (missed.remove(edit)) {
      // A table may have the same edit twice.
    }
  }

  private List<Edit> editsOf(int method) {
    String name = texts.methodName(method);
    List<Edit> mine = new ArrayList<>(0);
    for (int i = 0; i < edits.size(); i++) {
      Edit edit = edits.get(i);
      if (edit.method == null
          || (edit.method.startsWith(name)
              && edit.appliesIn(name, texts.methodDescriptor(method)))) {
        mine.add(edit);
      }
    }
    return mine;
  }

  private void patchMethod(int method, List<Edit> mine) {
    boolean onlyCalls = true;
    for (int i = 0; i < mine.size(); i++) {
      Edit edit = mine.get(i);
      if (edit.kind == Edit.REPLACE_NATIVE || edit.kind == Edit.IMPLEMENT) {
        replace(method, edit);
        return;
      }
      onlyCalls &= edit.isOfCalls();
    }
    int code = codeOf(method);
    if (code < 0
        || (onlyCalls && !mayCall(code, mine))
        || texts.methodName(method).equals("<clinit>")) {
      return;
    }
    copyUpTo(code);
    new MethodPatcher(this, method, mine).write(code);
    copied = in.afterAttribute(code);
  }

  private boolean mayCall(int code, List<Edit> mine) {
    int start = code + CodeCopier.HEADER_BYTES;
    return sites.mayBeIn(start, start + in.readInt(start - 4), mine);
  }

  /** The position of a method's Code attribute, or -1. */
  private int codeOf(int method) {
    int end = in.methodStart(method + 1);
    for (int at = in.methodAttributes(method) + 2; at < end; at = in.afterAttribute(at)) {
      if (texts.at(at).equals("Code")) {
        return at;
      }
    }
    return -1;
  }

  /** The method keeps what reflection shows of its type, and loses its code and annotations. */
  private void replace(int method, Edit edit) {
    copyUpTo(in.methodStart(method));
    out.putShort(in.methodAccess(method) & ~ACC_NATIVE);
    out.copy(in.file, copied + 2, in.methodAttributes(method));
    int countPosition = out.size();
    out.putShort(0);
    int count = 1;
    new MethodPatcher(this, method, List.of()).writeBody(edit);
    copied = in.methodStart(method + 1);
    for (int at = in.methodAttributes(method) + 2; at < copied; at = in.afterAttribute(at)) {
      String name = texts.at(at);
      if (name.equals("Signature") || name.equals("Exceptions")) {
        out.copy(in.file, at, in.afterAttribute(at));
        count++;
      }
    }
    if (edit.kind == Edit.REPLACE_NATIVE) {
      annotate("Ljdk/internal/vm/annotation/ForceInline;", "Ljdk/internal/vm/annotation/Hidden;");
      count++;
    }
    out.patchShort(countPosition, count);
    applied(edit);
  }

  private void annotate(String... annotations) {
    int length = beginAttribute("RuntimeVisibleAnnotations");
    out.putShort(annotations.length);
    for (String annotation : annotations) {
      out.putShort(constants.text(annotation));
      out.putShort(0);
    }
    out.patchLength(length);
  }

  /** Returns the position of its length, for {@link Bytes#patchLength}. */
  int beginAttribute(String name) {
    out.putShort(constants.text(name));
    out.putInt(0);
    return out.size() - 4;
  }

  private void copyUpTo(int position) {
    out.copy(in.file, copied, position);
    copied = position;
  }
}
