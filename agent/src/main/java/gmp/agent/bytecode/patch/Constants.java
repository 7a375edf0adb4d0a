package gmp.agent.bytecode.patch;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import gmp.agent.bytecode.ClassFile;
import gmp.agent.bytecode.patch.Hooks.Hook;
import gmp.agent.bytecode.rewrite.Bytes;
import java.util.HashMap;
import java.util.Map;

/** The constants that a patched class gains. They follow its own, which keep their indexes. */
final class Constants {
  private static final int TEXT = 1;
  private static final int CLASS = 7;
  private static final int METHOD_REF = 10;
  private static final int NAME_AND_TYPE = 12;
  private static final int COUNT_POSITION = 8;

  private final ClassFile in;
  private final Bytes added = new Bytes(512);
  private final Map<String, Integer> texts = new HashMap<>();
  private final Map<String, Integer> types = new HashMap<>();
  private final Map<Hook, Integer> hooks = new HashMap<>();
  private int count;

  Constants(ClassFile in) {
    this.in = in;
    count = in.getItemCount();
  }

  int text(String ascii) {
    Integer index = texts.get(ascii);
    if (index == null) {
      index = begin(TEXT);
      added.putShort(ascii.length());
      added.copy(ascii.getBytes(ISO_8859_1), 0, ascii.length());
      texts.put(ascii, index);
    }
    return index;
  }

  int type(String internalName) {
    Integer index = types.get(internalName);
    if (index == null) {
      int name = text(internalName);
      index = begin(CLASS);
      added.putShort(name);
      types.put(internalName, index);
    }
    return index;
  }

  int method(String owner, String name, String descriptor) {
    return pair(METHOD_REF, type(owner), pair(NAME_AND_TYPE, text(name), text(descriptor)));
  }

  int method(Hook hook) {
    Integer index = hooks.get(hook);
    if (index == null) {
      index = method(hook.owner, hook.name, hook.descriptor);
      hooks.put(hook, index);
    }
    return index;
  }

  /** The class file that has the whole pool, and then {@code rest}. */
  byte[] followedBy(Bytes rest) {
    Bytes out = new Bytes(in.header + added.size() + rest.size());
    out.copy(in.file, 0, in.header);
    out.patchShort(COUNT_POSITION, count);
    out.copy(added);
    out.copy(rest);
    return out.toArray();
  }

  private int pair(int tag, int first, int second) {
    int index = begin(tag);
    added.putShort(first);
    added.putShort(second);
    return index;
  }

  private int begin(int tag) {
    if (count == Character.MAX_VALUE) {
      throw new IllegalArgumentException("the constant pool is full");
    }
    added.putByte(tag);
    return count++;
  }
}
