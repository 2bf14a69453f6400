package org.kbuildlint.rules;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.analysis.BoardList;
import org.kbuildlint.analysis.Settings;
import org.kbuildlint.analysis.UsageException;
import org.kbuildlint.source.TreePaths;

/** The {@code sonar.kbuild.*} properties, which the plugin and the command line share. */
public final class ProjectSettings {
  public static final String ROOT = "sonar.kbuild.root";
  public static final String KERNEL = "sonar.kbuild.kernel";
  public static final String VARIABLES = "sonar.kbuild.variables";
  public static final String IGNORE = "sonar.kbuild.ignore";
  public static final String IGNORE_SYMBOLS = "sonar.kbuild.ignoreSymbols";
  public static final String SINCE = "sonar.kbuild.since";
  public static final String BOARDS = "sonar.kbuild.boards";
  public static final List<String> KEYS =
      List.of(ROOT, KERNEL, VARIABLES, IGNORE, IGNORE_SYMBOLS, SINCE, BOARDS);

  /** The keys whose values are comma-separated. */
  public static final Set<String> LISTS = Set.of(VARIABLES, IGNORE, IGNORE_SYMBOLS, BOARDS);

  /**
   * Turns on counting lines of code. It is not in {@link #KEYS}, since only the scanner reads it.
   */
  public static final String COUNT_LINES = "sonar.kbuild.countLines";

  private static final Pattern ITEM = Pattern.compile("(?:\"[^\"]*+\"|[^,\n])++");
  private static final Pattern NEXT_ASSIGNMENT = Pattern.compile("\\s++(?=[A-Za-z_]\\w*+=)");
  private static final Pattern ASSIGNMENT =
      Pattern.compile("([^\\s=:#]++)\\s*+:?=\\s*+(.*)", Pattern.DOTALL);

  /** No property is set. */
  public static final ProjectSettings NONE = parse(key -> Optional.empty());

  private final SortedMap<String, String> values = new TreeMap<>();
  private final Settings analysis;
  private final List<Glob> ignored;

  /** The boards of the command line, which replace those of the property. */
  private final Optional<BoardList> givenBoards;

  /** The project's file, if these settings were made from it. */
  private final Optional<ProjectFile> file;

  private ProjectSettings(
      Function<String, Optional<String>> properties,
      Optional<BoardList> givenBoards,
      Optional<ProjectFile> file) {
    this.file = file;
    this.givenBoards = givenBoards;
    for (String key : KEYS) {
      properties
          .apply(key)
          .map(String::strip)
          .filter(value -> !value.isEmpty())
          .ifPresent(value -> values.put(key, value));
    }
    this.analysis = new Settings(variables(), freeSymbols(), givenBoards.orElseGet(this::boards));
    this.ignored = ignoreGlobs().stream().map(Glob::of).toList();
  }

  /** Throws {@link UsageException} for a value that makes no sense. Lists are comma-separated. */
  public static ProjectSettings parse(Function<String, Optional<String>> properties) {
    return new ProjectSettings(properties, Optional.empty(), Optional.empty());
  }

  static ProjectSettings parse(Function<String, Optional<String>> properties, ProjectFile file) {
    return new ProjectSettings(properties, Optional.empty(), Optional.of(file));
  }

  ProjectFile file() {
    return file.orElse(ProjectFile.NONE);
  }

  /** Hides placeholders' values in a message that may quote a setting, such as a refusal. */
  public Redaction redactionOfSettings() {
    return file().redaction();
  }

  /** Hides them in what is said about the tree. Only the variables reach its Makefiles. */
  public Redaction redactionOfResults() {
    return file().redaction(VARIABLES).ofDistinctiveValues();
  }

  /** The way from the tree to the project's file. */
  public String fileFromTree() {
    return (root().isEmpty() ? "" : root().replaceAll("[^/]+", "..") + "/") + PropertiesFile.NAME;
  }

  public SortedMap<String, String> values() {
    return Collections.unmodifiableSortedMap(values);
  }

  /** Whether both give a property the same meaning, however they spell it. */
  public boolean agreesWith(ProjectSettings other, String key) {
    return meaningOf(key).equals(other.meaningOf(key));
  }

  private Object meaningOf(String key) {
    return switch (key) {
      case ROOT -> root();
      case VARIABLES -> analysis.variables();
      case IGNORE -> ignored;
      case IGNORE_SYMBOLS -> analysis.freeSymbols();
      default -> value(key);
    };
  }

  /** These settings with one property as the other has it. */
  public ProjectSettings taking(String key, ProjectSettings other) {
    return new ProjectSettings(
        asked -> (asked.equals(key) ? other : this).value(asked), givenBoards, file);
  }

  /**
   * These settings as they were before a project's file was edited. A value that is not the file's
   * comes from the server or the scanner's command line, and stays.
   */
  public ProjectSettings beforeEdit(Path project, String earlierText) {
    ProjectFile now =
        file.orElseGet(() -> ProjectFile.in(project, ProjectFile.NO_SCANNER, Optional::empty));
    ProjectSettings fileNow = now.settings();
    ProjectSettings fileBefore = now.version(earlierText).settings();
    return new ProjectSettings(
        key -> (agreesWith(fileNow, key) ? fileBefore : this).value(key),
        givenBoards,
        fileBefore.file);
  }

  /** These settings with other boards than the property names. */
  public ProjectSettings withBoards(BoardList boards) {
    return new ProjectSettings(this::value, Optional.of(boards), file);
  }

  public Settings analysis() {
    return analysis;
  }

  /** The way from the project to the tree; empty if they are the same. */
  public String root() {
    return TreePaths.normalize(value(ROOT).orElse(""));
  }

  public Optional<String> since() {
    return value(SINCE);
  }

  /** The folder to analyse. It cannot leave the project, whose settings a stranger may edit. */
  public Path treeIn(Path project) {
    Optional<Path> root = folder(ROOT, project);
    try {
      if (root.isPresent() && !root.get().toRealPath().startsWith(project.toRealPath())) {
        throw new UsageException(ROOT + ": " + root.get() + " lies outside the project");
      }
    } catch (IOException e) {
      throw new UsageException(ROOT + ": " + root.get() + " cannot be read");
    }
    return root.map(Path::normalize).orElse(project);
  }

  public Optional<Path> kernelIn(Path project) {
    return folder(KERNEL, project);
  }

  /**
   * Whether a file of the tree is to raise nothing. A glob may start at the tree or the project.
   */
  public boolean ignores(String path) {
    return ignored.stream().anyMatch(glob -> glob.matches(path, root()));
  }

  List<String> ignoreGlobs() {
    return items(IGNORE).stream().map(ProjectSettings::unquoted).toList();
  }

  private Optional<Path> folder(String key, Path project) {
    try {
      Optional<Path> folder = value(key).map(project::resolve);
      if (folder.isPresent() && !Files.isDirectory(folder.get())) {
        throw new UsageException(key + ": " + folder.get() + " is not a folder");
      }
      return folder;
    } catch (InvalidPathException e) {
      throw new UsageException(key + ": " + e.getMessage());
    }
  }

  private Map<String, String> variables() {
    Map<String, String> variables = new TreeMap<>();
    for (String item : items(VARIABLES)) {
      for (String pair : pairsIn(item)) {
        Matcher assignment = ASSIGNMENT.matcher(unquoted(pair));
        if (!assignment.matches()) {
          throw new UsageException(
              "%s: '%s' is not NAME=value; put a pair that holds a comma in double quotes"
                  .formatted(VARIABLES, pair));
        }
        variables.put(assignment.group(1), unquoted(assignment.group(2)));
      }
    }
    return Collections.unmodifiableMap(variables);
  }

  /** The boards of the property. Their paths may start at the tree or at the project. */
  private BoardList boards() {
    String fromProject = "(?<=^|\\+)\\s*+" + Pattern.quote(root() + "/");
    return new BoardList(
        items(BOARDS).stream()
            .map(
                item ->
                    root().isEmpty() ? unquoted(item) : unquoted(item).replaceAll(fromProject, ""))
            .toList(),
        Optional.empty(),
        Map.of());
  }

  private Set<String> freeSymbols() {
    Set<String> symbols = new TreeSet<>();
    for (String item : items(IGNORE_SYMBOLS)) {
      for (String symbol : unquoted(item).split("\\s+")) {
        if (!symbol.matches("[\\w-]+")) {
          throw new UsageException(IGNORE_SYMBOLS + ": '" + symbol + "' is not a symbol's name");
        }
        symbols.add(symbol.replaceFirst("^CONFIG_", ""));
      }
    }
    return Collections.unmodifiableSet(symbols);
  }

  private Optional<String> value(String key) {
    return Optional.ofNullable(values.get(key));
  }

  /** The value of one of the {@link #LISTS}, less the items in which a text occurs. */
  static String withoutItemsHolding(String text, String key, String list) {
    return split(list).stream()
        .flatMap(item -> key.equals(VARIABLES) ? pairsIn(item).stream() : Stream.of(item))
        .filter(item -> !item.contains(text))
        .collect(Collectors.joining(","));
  }

  private static List<String> pairsIn(String item) {
    return item.contains("\"") ? List.of(item) : List.of(NEXT_ASSIGNMENT.split(item));
  }

  private List<String> items(String key) {
    return split(value(key).orElse(""));
  }

  private static List<String> split(String list) {
    return ITEM.matcher(list)
        .results()
        .map(item -> item.group().strip())
        .filter(item -> !item.isEmpty())
        .toList();
  }

  private static String unquoted(String item) {
    return item.length() > 1 && item.startsWith("\"") && item.endsWith("\"")
        ? item.substring(1, item.length() - 1).replace("\"\"", "\"")
        : item;
  }
}
