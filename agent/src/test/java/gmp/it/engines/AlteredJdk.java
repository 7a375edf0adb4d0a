package gmp.it.engines;

import static org.objectweb.asm.Opcodes.ASM9;

import gmp.testing.Jdk;
import java.io.IOException;
import java.net.URI;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.FieldVisitor;
import org.objectweb.asm.MethodVisitor;

/** Makes the test JDK look like one that gmp has not met, by renaming a private member. */
final class AlteredJdk {
  private AlteredJdk() {}

  /** The JVM option under which these classes of {@code java.base} know the member otherwise. */
  static String renaming(Path folder, String member, String... classes) throws IOException {
    Map<String, String> home = Map.of("java.home", Jdk.forTests().home().toString());
    try (FileSystem image = FileSystems.newFileSystem(URI.create("jrt:/"), home)) {
      for (String name : classes) {
        byte[] original = Files.readAllBytes(image.getPath("modules/java.base", name + ".class"));
        ClassWriter out = new ClassWriter(0);
        new ClassReader(original).accept(new Renamer(out, member, List.of(classes)), 0);
        Path file = folder.resolve(name + ".class");
        Files.createDirectories(file.getParent());
        Files.write(file, out.toByteArray());
      }
    }
    return "--patch-module=java.base=" + folder;
  }

  private static final class Renamer extends ClassVisitor {
    private final String member;
    private final List<String> owners;

    Renamer(ClassVisitor out, String member, List<String> owners) {
      super(ASM9, out);
      this.member = member;
      this.owners = owners;
    }

    private String renamed(String name) {
      return name.equals(member) ? name + "Renamed" : name;
    }

    /** Only a constant can be renamed, since no code refers to one. */
    @Override
    public FieldVisitor visitField(
        int access, String name, String descriptor, String signature, Object value) {
      String known = value == null ? name : renamed(name);
      return super.visitField(access, known, descriptor, signature, value);
    }

    @Override
    public MethodVisitor visitMethod(
        int access, String name, String descriptor, String signature, String[] exceptions) {
      return new MethodVisitor(
          ASM9, super.visitMethod(access, renamed(name), descriptor, signature, exceptions)) {
        @Override
        public void visitMethodInsn(
            int opcode, String owner, String callee, String type, boolean onInterface) {
          String target = owners.contains(owner) ? renamed(callee) : callee;
          super.visitMethodInsn(opcode, owner, target, type, onInterface);
        }
      };
    }
  }
}
