package gmp.agent.jdk;

import static gmp.agent.jdk.Internals.U;

/** The layout of HotSpot's own structures, from the table that it exports for debuggers. */
final class VmStructs {
  static final long UNKNOWN = -1;

  private final long table = variable("gHotSpotVMStructs");
  private final long stride = variable("gHotSpotVMStructEntryArrayStride");
  private final long typeColumn = variable("gHotSpotVMStructEntryTypeNameOffset");
  private final long fieldColumn = variable("gHotSpotVMStructEntryFieldNameOffset");
  private final long offsetColumn = variable("gHotSpotVMStructEntryOffsetOffset");

  /** Where a field is in its C++ object, or {@link #UNKNOWN}. */
  long offset(String type, String field) {
    if ((table | stride | typeColumn | fieldColumn | offsetColumn) == UNKNOWN) {
      return UNKNOWN;
    }
    long otherType = 0;
    for (long row = table; ; row += stride) {
      long name = U.getLong(row + typeColumn);
      if (name == 0) {
        return UNKNOWN;
      }
      // A type's rows share one string, and this runs in the interpreter as the program starts.
      if (name == otherType || !spells(name, type)) {
        otherType = name;
      } else if (spells(U.getLong(row + fieldColumn), field)) {
        return U.getLong(row + offsetColumn);
      }
    }
  }

  private static long variable(String name) {
    long address = BootLibraries.find(name);
    return address == 0 || U.addressSize() != Long.BYTES ? UNKNOWN : U.getLong(address);
  }

  private static boolean spells(long cString, String text) {
    for (int i = 0; i < text.length(); i++) {
      if (U.getByte(cString + i) != text.charAt(i)) {
        return false;
      }
    }
    return U.getByte(cString + text.length()) == 0;
  }
}
