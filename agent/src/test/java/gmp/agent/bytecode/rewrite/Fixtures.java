package gmp.agent.bytecode.rewrite;

import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SUPER;
import static org.objectweb.asm.Opcodes.ASM9;
import static org.objectweb.asm.Opcodes.V1_6;

import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;

/** Makes class files, from source or from instructions, and finds the checks in them. */
final class Fixtures {
  private static final JavaCompiler JAVAC = ToolProvider.getSystemJavaCompiler();
  private static final JavaFileManager FILES = JAVAC.getStandardFileManager(null, null, null);

  private Fixtures() {}

  /** Compiles a source that holds one class. */
  static byte[] compile(String simpleName, String source) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    JavaFileObject file =
        new SimpleJavaFileObject(
            URI.create("memory:/" + simpleName + ".java"), JavaFileObject.Kind.SOURCE) {
          @Override
          public CharSequence getCharContent(boolean ignoreErrors) {
            return source;
          }

          @Override
          public OutputStream openOutputStream() {
            return bytes;
          }
        };
    JavaFileManager toMemory =
        new ForwardingJavaFileManager<>(FILES) {
          @Override
          public JavaFileObject getJavaFileForOutput(
              Location location, String name, JavaFileObject.Kind kind, FileObject sibling) {
            return file;
          }
        };
    List<String> flags = List.of("-g", "-parameters", "-proc:none", "-classpath", "");
    if (!JAVAC.getTask(null, toMemory, null, flags, null, List.of(file)).call()) {
      throw new IllegalArgumentException("does not compile: " + source);
    }
    return bytes.toByteArray();
  }

  /** Compiles the members of a class {@code App}; the first is on line 1. */
  static byte[] app(String members) {
    return compile("App", "import java.util.*; public class App { " + members + " }");
  }

  /** A class {@code App} with one method, {@code static int run(int)}. */
  static byte[] assemble(int version, Consumer<MethodVisitor> body) {
    return assemble("App", version, "run", "(I)I", body);
  }

  static byte[] assemble(
      String className,
      int version,
      String method,
      String descriptor,
      Consumer<MethodVisitor> body) {
    ClassWriter out =
        new ClassWriter(
            (version & 0xffff) >= V1_6 ? ClassWriter.COMPUTE_FRAMES : ClassWriter.COMPUTE_MAXS);
    out.visit(version, ACC_PUBLIC | ACC_SUPER, className, null, "java/lang/Object", null);
    MethodVisitor code = out.visitMethod(ACC_PUBLIC | ACC_STATIC, method, descriptor, null, null);
    code.visitCode();
    body.accept(code);
    code.visitMaxs(0, 0);
    return out.toByteArray();
  }

  static Code code(byte[] classFile, String method) {
    for (MethodScan scanned : new ClassScan(classFile).openAll().methods) {
      if (scanned.name.equals(method)) {
        return scanned.code;
      }
    }
    throw new IllegalArgumentException(method);
  }

  /** The number of checks in each method that has any, as ASM reads them. */
  static Map<String, Integer> checks(byte[] classFile) {
    Map<String, Integer> counts = new HashMap<>();
    new ClassReader(classFile)
        .accept(
            new ClassVisitor(ASM9) {
              @Override
              public MethodVisitor visitMethod(
                  int access, String method, String type, String signature, String[] exceptions) {
                return new MethodVisitor(ASM9) {
                  @Override
                  public void visitMethodInsn(
                      int opcode,
                      String owner,
                      String name,
                      String descriptor,
                      boolean isInterface) {
                    if (owner.equals(BridgeCalls.BRIDGE) && name.equals("check")) {
                      counts.merge(method, 1, Integer::sum);
                    }
                  }
                };
              }
            },
            0);
    return counts;
  }

  /** Rewrites a class, has the JVM verify the result, and counts its checks. */
  static Map<String, Integer> checks(String options, byte[] classFile) {
    Rig rig = new Rig(options);
    byte[] rewritten = rig.rewrite(classFile);
    rig.define(rewritten);
    return checks(rewritten);
  }
}
