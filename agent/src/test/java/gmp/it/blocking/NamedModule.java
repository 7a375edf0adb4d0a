package gmp.it.blocking;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.module.Configuration;
import java.lang.module.ModuleFinder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Loads a class again, in a module and a layer of its own. */
final class NamedModule {
  private NamedModule() {}

  static Class<?> copyOf(Class<?> type) throws IOException, ClassNotFoundException {
    Path folder = Files.createTempDirectory("gmp-module-");
    Path jar = folder.resolve("store.jar");
    folder.toFile().deleteOnExit();
    jar.toFile().deleteOnExit();
    String file = type.getName().replace('.', '/') + ".class";
    try (InputStream in = type.getResourceAsStream("/" + file);
        OutputStream out = Files.newOutputStream(jar);
        ZipOutputStream zip = new ZipOutputStream(out)) {
      zip.putNextEntry(new ZipEntry(file));
      in.transferTo(zip);
    }
    ModuleLayer boot = ModuleLayer.boot();
    Configuration modules =
        boot.configuration().resolve(ModuleFinder.of(jar), ModuleFinder.of(), Set.of("store"));
    return boot.defineModulesWithOneLoader(modules, null)
        .findLoader("store")
        .loadClass(type.getName());
  }
}
