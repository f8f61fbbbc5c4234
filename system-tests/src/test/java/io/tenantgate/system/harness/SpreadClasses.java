package io.tenantgate.system.harness;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.ClassDescriptor;
import org.junit.jupiter.api.ClassOrderer;
import org.junit.jupiter.api.ClassOrdererContext;
import org.junit.jupiter.api.parallel.ResourceLock;

/**
 * Orders the test classes so that both cores stay busy to the end. The browser's long journeys go
 * first. Classes that share a lock are spread out, since JUnit puts off one whose lock is taken
 * until last.
 */
public final class SpreadClasses implements ClassOrderer {
  @Override
  public void orderClasses(ClassOrdererContext context) {
    Map<String, List<ClassDescriptor>> byLock =
        context.getClassDescriptors().stream()
            .sorted(
                Comparator.comparing(
                        (ClassDescriptor test) ->
                            !test.getTestClass().getPackageName().endsWith(".console"))
                    .thenComparing(test -> test.getTestClass().getName()))
            .collect(
                Collectors.groupingBy(
                    test ->
                        test.findAnnotation(ResourceLock.class)
                            .map(ResourceLock::value)
                            .orElse("")));
    Map<ClassDescriptor, Double> places = new HashMap<>();
    byLock.forEach(
        (lock, tests) -> {
          double end = lock.isEmpty() ? 1 : 0.8;
          for (int i = 0; i < tests.size(); i++) {
            places.put(tests.get(i), end * (i + 1) / tests.size());
          }
        });
    context.getClassDescriptors().sort(Comparator.comparing(places::get));
  }
}
