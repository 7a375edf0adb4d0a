package gmp.agent.bytecode.rewrite;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import gmp.agent.bytecode.ClassFile;
import java.util.HashMap;
import java.util.Map;

/** The constants that an edited class gains. They follow its own, which keep their indexes. */
public final class Constants {
  private static final int CLASS_TAG = 7;
  private static final int METHOD_REF_TAG = 10;
  private static final int NAME_AND_TYPE_TAG = 12;
  private static final int COUNT_POSITION = 8;

  private final ClassFile in;
  private final Bytes added = new Bytes(256);
  private final Map<String, Integer> texts = new HashMap<>();
  private final Map<String, Integer> types = new HashMap<>();

  /** The constants that refer to two others, by those two indexes. */
  private final Map<Integer, Integer> pairs = new HashMap<>();

  private int count;

  public Constants(ClassFile in) {
    this.in = in;
    count = in.getItemCount();
  }

  /** The index of a string. */
  public int text(String ascii) {
    Integer index = texts.get(ascii);
    if (index == null) {
      index = begin(ClassScan.UTF8_TAG);
      added.putShort(ascii.length());
      added.copy(ascii.getBytes(ISO_8859_1), 0, ascii.length());
      texts.put(ascii, index);
    }
    return index;
  }

  /** The index of a class. */
  public int type(String internalName) {
    Integer index = types.get(internalName);
    if (index == null) {
      int name = text(internalName);
      index = begin(CLASS_TAG);
      added.putShort(name);
      types.put(internalName, index);
    }
    return index;
  }

  /** The index of a class's method. */
  public int method(String owner, String name, String descriptor) {
    return pair(METHOD_REF_TAG, type(owner), pair(NAME_AND_TYPE_TAG, text(name), text(descriptor)));
  }

  /** The class file that has the whole pool, and then {@code rest}. */
  public byte[] followedBy(Bytes rest) {
    Bytes out = new Bytes(in.header + added.size() + rest.size());
    out.copy(in.file, 0, in.header);
    out.patchShort(COUNT_POSITION, count);
    out.copy(added);
    out.copy(rest);
    return out.toArray();
  }

  private int pair(int tag, int first, int second) {
    Integer both = first << 16 | second;
    Integer index = pairs.get(both);
    if (index == null) {
      index = begin(tag);
      added.putShort(first);
      added.putShort(second);
      pairs.put(both, index);
    }
    return index;
  }

  private int begin(int tag) {
    Code.require(count < Character.MAX_VALUE, "the constant pool is full");
    added.putByte(tag);
    return count++;
  }
}
