package gmp.agent.bytecode.rewrite;

import org.objectweb.asm.ClassReader;

/** Copies the frames of a StackMapTable (JVMS 4.7.4) to their new offsets. */
public final class FrameMover {
  // Kinds of frame. The first two hold their distance from the last frame, if it is small.
  private static final int SAME = 0;
  private static final int ONE_ITEM = 64;
  private static final int SMALL_DISTANCES = 64;
  private static final int ONE_ITEM_EXTENDED = 247;
  private static final int SAME_EXTENDED = 251;
  private static final int FULL = 255;

  // The kinds of type that have an operand.
  private static final int OBJECT = 7;
  private static final int UNINITIALIZED = 8;

  private final ClassReader in;
  private final Layout layout;
  private final Bytes out;
  private int position;

  public FrameMover(ClassReader in, int firstFrame, Layout layout, Bytes out) {
    this.in = in;
    this.position = firstFrame;
    this.layout = layout;
    this.out = out;
  }

  void write(int frames) {
    var unused = writeAfter(-1, frames);
  }

  /** Follows a frame at the new offset {@code previous}, and returns that of the last frame. */
  public int writeAfter(int previous, int frames) {
    int offset = -1;
    int newOffset = previous;
    for (int left = frames; left > 0; left--) {
      int kind = in.readByte(position++);
      if (kind < ONE_ITEM + SMALL_DISTANCES) {
        offset += kind % SMALL_DISTANCES + 1;
        kind = kind < ONE_ITEM ? SAME_EXTENDED : ONE_ITEM_EXTENDED;
      } else {
        Code.require(kind >= ONE_ITEM_EXTENDED, "unknown kind of frame");
        offset += nextShort() + 1;
      }
      writeHead(kind, layout.moved(offset) - newOffset - 1);
      newOffset = layout.moved(offset);
      if (kind == FULL) {
        copyCountedTypes(); // The variables.
        copyCountedTypes(); // The stack.
      } else {
        copyTypes(kind == ONE_ITEM_EXTENDED ? 1 : kind - SAME_EXTENDED);
      }
    }
    return newOffset;
  }

  private void writeHead(int kind, int distance) {
    if (distance < SMALL_DISTANCES && (kind == SAME_EXTENDED || kind == ONE_ITEM_EXTENDED)) {
      out.putByte((kind == SAME_EXTENDED ? SAME : ONE_ITEM) + distance);
    } else {
      out.putByte(kind);
      out.putShort(distance);
    }
  }

  private void copyCountedTypes() {
    int count = nextShort();
    out.putShort(count);
    copyTypes(count);
  }

  /** A frame that drops variables has a negative count, and no types. */
  private void copyTypes(int count) {
    for (int left = count; left > 0; left--) {
      int tag = in.readByte(position++);
      out.putByte(tag);
      if (tag == OBJECT) {
        out.putShort(nextShort());
      } else if (tag == UNINITIALIZED) {
        out.putShort(layout.moved(nextShort()));
      }
    }
  }

  private int nextShort() {
    position += 2;
    return in.readUnsignedShort(position - 2);
  }
}
