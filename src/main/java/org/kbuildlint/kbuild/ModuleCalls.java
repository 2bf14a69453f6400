package org.kbuildlint.kbuild;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.dialect.Callers;
import org.kbuildlint.kbuild.dialect.KbuildText;
import org.kbuildlint.kbuild.dialect.MakePaths;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.Environment;
import org.kbuildlint.make.syntax.MakeText;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** The ways in which wrappers and {@code dkms.conf} have the kernel build a module. */
final class ModuleCalls {
  private static final int MAX_CALLS = 24;

  private record Start(String folder, Map<String, String> arguments) {}

  private final Project project;
  private final Environment kernel;
  private final Map<Start, Wrapper> wrappers = new HashMap<>();

  ModuleCalls(Project project) {
    this.project = project;
    kernel = project.environment().or(project.symbolsFor(project.newRun("calls")));
  }

  /** The wrapper of a folder, as it is without arguments. */
  Optional<Wrapper> wrapperIn(String folder) {
    return project.dialect().wrapperIn(folder).map(found -> wrapper(folder, Map.of()));
  }

  private Wrapper wrapper(String folder, Map<String, String> arguments) {
    return wrappers.computeIfAbsent(
        new Start(folder, arguments), start -> new Wrapper(project, folder, arguments));
  }

  /** The folders that a folder's wrapper or {@code dkms.conf} gives to the kernel. */
  Stream<String> modulesNamedIn(String folder) {
    return Stream.concat(
            wrapperIn(folder).stream().flatMap(wrapper -> wrapper.calls.stream()),
            DkmsConf.of(project.workspace.tree, folder).makeVariables().stream()
                .map(ModuleCalls::asWords))
        .flatMap(call -> placesOf(call, folder));
  }

  private static Stream<String> placesOf(Map<String, List<Word>> call, String folder) {
    return KbuildText.MODULE_VARIABLES.stream()
        .flatMap(name -> call.getOrDefault(name, List.of()).stream())
        .map(Word::text)
        .map(place -> MakePaths.pathOf(TreePaths.join(MakePaths.absolute(folder), place)));
  }

  /**
   * What the module's Kbuild finds in its environment, for each way. The first is the usual one;
   * there is always one.
   */
  List<Map<String, List<Word>>> variablesFor(String module) {
    Optional<String> wrapped =
        TreePaths.upFrom(module).filter(folder -> wrapperIn(folder).isPresent()).findFirst();
    List<Map<String, List<Word>>> ways = new ArrayList<>();
    wrapped.ifPresent(folder -> ways.addAll(through(folder, Map.of(), module)));
    for (String above : TreePaths.upFrom(module).toList()) {
      for (Map<String, String> given : DkmsConf.of(project.workspace.tree, above).makeVariables()) {
        List<String> places = placesOf(asWords(given), above).toList();
        if (places.isEmpty() && wrapperIn(above).isPresent()) {
          ways.addAll(through(above, given, module));
        } else if (places.isEmpty()
            || places.contains(module)
            || places.stream().noneMatch(project.workspace.tree::isFolder)) {
          ways.add(asWords(given));
        }
      }
    }
    Map<String, List<String>> needed = neededBy(module);
    return (ways.isEmpty() ? Stream.of(Map.<String, List<Word>>of()) : ways.stream())
        .flatMap(way -> withEachValue(way, needed))
        .map(way -> completed(way, module))
        .distinct()
        .limit(MAX_CALLS)
        .toList();
  }

  /**
   * The variables that a module's Kbuild reads and never sets, with the values that scripts and
   * Makefiles at or above its folder give them.
   */
  private Map<String, List<String>> neededBy(String module) {
    SourceTree tree = project.workspace.tree;
    ParsedMakefile kbuild =
        ParsedMakefile.at(tree, project.workspace.makefileOf(module).orElseThrow());
    Set<String> names =
        kbuild
            .statements()
            .flatMap(statement -> statement.texts().stream())
            .flatMap(MakeText::variables)
            .collect(Collectors.toCollection(HashSet::new));
    kbuild.assignments().forEach(assign -> names.remove(assign.name().text()));
    return TreePaths.upFrom(module)
        .flatMap(
            folder ->
                Stream.concat(
                    Callers.settingsFrom(tree, folder),
                    DkmsConf.of(tree, folder).makeVariables().stream()
                        .flatMap(variables -> variables.entrySet().stream())))
        .filter(setting -> names.contains(setting.getKey()))
        .distinct()
        .collect(groupingBy(Map.Entry::getKey, mapping(Map.Entry::getValue, toList())));
  }

  private static Stream<Map<String, List<Word>>> withEachValue(
      Map<String, List<Word>> way, Map<String, List<String>> needed) {
    int most = needed.values().stream().mapToInt(List::size).max().orElse(1);
    return IntStream.range(0, most)
        .mapToObj(
            round -> {
              Map<String, String> values = new HashMap<>();
              needed.forEach((name, all) -> values.put(name, all.get(round % all.size())));
              Map<String, List<Word>> variables = asWords(values);
              variables.putAll(way);
              return variables;
            });
  }

  private List<Map<String, List<Word>>> through(
      String folder, Map<String, String> arguments, String module) {
    Wrapper wrapper = wrapper(folder, arguments);
    List<Map<String, List<Word>>> own =
        wrapper.calls.stream()
            .filter(call -> placesOf(call, folder).anyMatch(module::equals))
            .toList();
    List<Map<String, List<Word>>> calls = own.isEmpty() ? wrapper.calls : own;
    // A call that leaves out what another passes is for a goal that needs less than the build.
    Stream<Map<String, List<Word>>> full =
        calls.stream()
            .filter(
                call ->
                    calls.stream()
                        .noneMatch(
                            other ->
                                other.size() > call.size()
                                    && other.entrySet().containsAll(call.entrySet())));
    return (calls.isEmpty() ? Stream.of(Map.<String, List<Word>>of()) : full)
        .map(
            call -> {
              Map<String, List<Word>> variables = new TreeMap<>(wrapper.exports);
              // A switch is set by the Makefile that reads it.
              variables.keySet().removeIf(name -> name.startsWith(project.dialect().prefix()));
              variables.putAll(asWords(arguments));
              variables.putAll(call);
              return variables;
            })
        .toList();
  }

  private Map<String, List<Word>> completed(Map<String, List<Word>> given, String module) {
    Map<String, List<Word>> variables = new TreeMap<>();
    given.forEach(
        (name, words) -> {
          if (kernel.find(name) == null && !name.equals("SUBDIRS")) {
            variables.put(
                name,
                words.stream().map(word -> new Word(word.text(), word.condition(), null)).toList());
          }
        });
    variables.putAll(placeOf(module));
    return variables;
  }

  /** The variables that tell a module where it is, whoever calls the kernel. */
  static Map<String, List<Word>> placeOf(String module) {
    String place = MakePaths.absolute(module);
    return asWords(Map.of("M", place, "KBUILD_EXTMOD", place, "PWD", place, "CURDIR", place));
  }

  private static Map<String, List<Word>> asWords(Map<String, String> texts) {
    Map<String, List<Word>> words = new TreeMap<>();
    texts.forEach((name, text) -> words.put(name, List.of(new Word(text, Condition.TRUE, null))));
    return words;
  }
}
