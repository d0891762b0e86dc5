package org.patois;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.io.Resources;
import com.google.common.reflect.ClassPath;
import com.google.common.reflect.TypeToken;
import java.io.IOException;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.junit.jupiter.api.Test;

/** What a release offered stays, and what is not offered says so. */
class ReleasedApiTest {
  /** Each public class and member, as a program that was compiled against it needs it. */
  static Stream<String> signatures(Class<?> type) {
    Stream<String> supertypes =
        TypeToken.of(type).getTypes().rawTypes().stream()
            .map(above -> type.getName() + " is a " + above.getName());
    Stream<String> members =
        Stream.of(type.getFields(), type.getConstructors(), type.getMethods())
            .flatMap(Arrays::stream)
            .filter(member -> member.getDeclaringClass() == type && !member.isSynthetic())
            .map(ReleasedApiTest::signature);
    return Stream.of(
            supertypes,
            members,
            Arrays.stream(type.getDeclaredClasses())
                .filter(inner -> Modifier.isPublic(inner.getModifiers()))
                .flatMap(ReleasedApiTest::signatures))
        .flatMap(lines -> lines);
  }

  private static String signature(Member member) {
    String text =
        member instanceof Field field
            ? field.toGenericString()
            : ((Executable) member).toGenericString();
    boolean optional = member instanceof Method method && method.getDefaultValue() != null;
    return text.replaceAll("\\b(public|final|synchronized) ", "") + (optional ? " default" : "");
  }

  private static List<Class<?>> classes() throws IOException {
    return ClassPath.from(Patois.class.getClassLoader())
        .getTopLevelClassesRecursive("org.patois")
        .stream()
        .filter(info -> !info.getSimpleName().matches(".*Test|package-info"))
        .<Class<?>>map(ClassPath.ClassInfo::load)
        .toList();
  }

  private static boolean has(AnnotatedElement element, API.Status status) {
    return element.isAnnotationPresent(API.class)
        && element.getAnnotation(API.class).status() == status;
  }

  private static List<Class<?>> offered() throws IOException {
    return classes().stream().filter(type -> has(type, API.Status.STABLE)).toList();
  }

  @Test
  void noReleasedNameIsGone() throws IOException {
    Set<String> missing =
        new TreeSet<>(
            Resources.readLines(Resources.getResource("released-api.txt"), StandardCharsets.UTF_8));
    missing.removeIf(line -> line.startsWith("#"));
    offered().stream().flatMap(ReleasedApiTest::signatures).forEach(missing::remove);
    assertEquals(Set.of(), missing);
  }

  @Test
  void everyOtherClassIsInAPackageThatIsMarkedInternal() throws IOException {
    assertEquals(
        List.of(),
        classes().stream()
            .filter(
                type ->
                    !has(type, API.Status.STABLE) && !has(type.getPackage(), API.Status.INTERNAL))
            .toList());
  }

  @Test
  void theJavadocCoversTheApi() throws IOException {
    String pom = Files.readString(Path.of("..", "pom.xml"));
    for (Class<?> type : offered()) {
      String file = type.getName().replace('.', '/') + ".java";
      assertTrue(type.getPackageName().equals("org.patois") || pom.contains(file), file);
    }
  }
}
