package org.patois.codegen;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import org.patois.session.Session;

/**
 * Compiles class bodies. They hold no state, so one instance serves all who write the same text.
 */
final class JavaCompiler {
  private static final int CACHED_CLASSES = 500;

  /** Each class has its own loader, so that it can be unloaded once it is dropped from here. */
  private static final Cache<String, Object> INSTANCES =
      CacheBuilder.newBuilder().maximumSize(CACHED_CLASSES).build();

  private JavaCompiler() {}

  static <T> T compile(Class<T> contract, String body) {
    Session.checkRunning();
    return contract.cast(
        INSTANCES.asMap().computeIfAbsent(body, text -> instantiate(contract, text)));
  }

  private static Object instantiate(Class<?> contract, String body) {
    org.codehaus.janino.ClassBodyEvaluator janino = new org.codehaus.janino.ClassBodyEvaluator();
    janino.setClassName("Generated");
    janino.setParentClassLoader(JavaCompiler.class.getClassLoader());
    janino.setImplementedInterfaces(new Class<?>[] {contract});
    try {
      janino.cook(body);
      return janino.getClazz().getConstructor().newInstance();
    } catch (org.codehaus.commons.compiler.CompileException | ReflectiveOperationException e) {
      throw new AssertionError(
          "generated code does not compile: " + e.getMessage() + "\n" + body, e);
    }
  }
}
