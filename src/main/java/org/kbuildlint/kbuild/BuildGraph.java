package org.kbuildlint.kbuild;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.syntax.Script;
import org.kbuildlint.make.value.Site;
import org.kbuildlint.make.value.Span;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.Problem;

/** All that a tree's Makefiles can build, and what was noticed on the way. */
public final class BuildGraph {
  /**
   * A listed object or folder that nothing provides.
   *
   * @param word with the condition under which it is listed and lacking
   * @param lacking the absent file or folder; for an object, its source without the suffix
   */
  public record Absence(Folder folder, Node from, Word word, String lacking) {}

  /**
   * Something that could not be followed.
   *
   * @param files a glob for the files that it leaves in doubt, whose stars may stand for slashes
   * @param isFault whether it is worth reporting even if it leaves no file in doubt
   * @param isOfFolders whether only the name of a folder is unknown, which cannot add to what a
   *     folder that is entered anyway lists
   */
  public record Doubt(
      Node from,
      Condition condition,
      Problem problem,
      String files,
      boolean isFault,
      boolean isOfFolders) {
    public Doubt(Node from, Condition condition, Problem problem, String files, boolean isFault) {
      this(from, condition, problem, files, isFault, false);
    }
  }

  /** A line on which make stops, in the configurations that come to it. */
  public record SyntaxError(Folder folder, Condition condition, Problem problem) {}

  /**
   * A word in a list that looks as if it had a source built, and does not.
   *
   * @param flaw a clause that says why
   */
  public record VainWord(Word word, String source, String flaw) {}

  /** A variable that gives flags to one object. */
  public record Flags(String variable, String object, Span span, boolean namesObject) {}

  /**
   * An assignment that drops an object or folder from a list.
   *
   * @param sources those of the dropped object, and of the rest of the default that it belongs to
   * @param replacements the sources of what is assigned in its place
   */
  public record Overwrite(
      String list, Site site, Word dropped, List<String> sources, List<String> replacements) {}

  /** One reading of one folder's Makefile, or of the top one. */
  public static final class Folder {
    final String path;
    final Node read = new Node();
    final Node entered = Node.ofFolder();
    final Node linked = Node.ofFolder();
    final Node modular = Node.ofFolder();
    final Node visited = Node.ofFolder();
    final List<Word> builtIn = new ArrayList<>();
    final List<Word> modules = new ArrayList<>();
    final List<Flags> flags = new ArrayList<>();
    final List<Overwrite> overwrites = new ArrayList<>();
    Condition aborted = Condition.FALSE;
    Folder caller;
    Set<Script> scripts = Set.of();

    Folder(String path) {
      this.path = path;
    }

    public String path() {
      return path;
    }

    /** The paths of the Makefiles that this run of make reads. */
    public Stream<String> makefiles() {
      return scripts.stream().map(Script::path);
    }

    /** When make reads the Makefile, for any goal. */
    public Condition whenRead() {
      return read.reach;
    }

    /** When {@code obj-m} leads to the folder, or to one whose {@code obj-y} leads on to it. */
    public Condition whenModular() {
      return modular.reach;
    }

    /** When {@code subdir-y} leads to the folder, or to one whose {@code obj-y} leads on to it. */
    public Condition whenVisited() {
      return visited.reach;
    }

    /** This run of make, and each above it. */
    public Stream<Folder> withCallers() {
      return Stream.iterate(this, Objects::nonNull, run -> run.caller);
    }

    /** The first folder that the build enters on its way here, such as a module's top. */
    public String start() {
      return caller == null || caller.caller == null ? path : caller.start();
    }

    /** When its {@code obj-y} is linked into the image. */
    public Condition whenLinked() {
      return linked.reach;
    }

    /** The words of other Makefiles that list it. */
    public List<Word> entrances() {
      return entered.in.stream().map(Node.Step::word).filter(word -> word.trail() != null).toList();
    }

    /** For this run of make and each above it, when it stops on an error or an absent include. */
    public Stream<Condition> whenAborted() {
      return withCallers().map(run -> run.aborted);
    }

    /** The objects in {@code obj-y}. */
    public List<Word> builtIn() {
      return builtIn;
    }

    /** The objects in {@code obj-m}. */
    public List<Word> modules() {
      return modules;
    }

    public List<Flags> flags() {
      return flags;
    }

    public List<Overwrite> overwrites() {
      return overwrites;
    }
  }

  final Node root = new Node();
  final List<Folder> folders = new ArrayList<>();
  final List<Absence> absences = new ArrayList<>();
  final List<Doubt> doubts = new ArrayList<>();
  final List<SyntaxError> syntaxErrors = new ArrayList<>();
  final List<VainWord> vainWords = new ArrayList<>();
  final SortedSet<String> foreignFolders = new TreeSet<>();
  final SortedMap<String, Script> scripts = new TreeMap<>();
  final List<Node> nodes = new ArrayList<>();
  boolean refusesDuplicateModules;
  private final Map<String, List<Node>> sources = new HashMap<>();

  Node source(String path, Role role) {
    List<Node> known = sources.computeIfAbsent(path, absent -> new ArrayList<>(1));
    for (Node node : known) {
      if (node.role == role) {
        return node;
      }
    }
    Node node = new Node();
    node.source = path;
    node.role = role;
    known.add(node);
    known.sort(Comparator.comparing(Node::role));
    return node;
  }

  /** A node for each role that some line gives the file, the highest first. */
  public List<Node> nodesOf(String source) {
    return sources.getOrDefault(source, List.of());
  }

  public Set<String> sources() {
    return sources.keySet();
  }

  /**
   * Those that a path from the top leads to, as far as cycles allow each before those it leads to.
   */
  public List<Node> nodes() {
    return nodes;
  }

  public List<Folder> folders() {
    return folders;
  }

  /** Those that list one of the sources, and all through which the build comes to them. */
  public List<Folder> foldersLeadingTo(Collection<String> paths) {
    Set<Node> above = new HashSet<>();
    Deque<Node> pending = new ArrayDeque<>();
    paths.forEach(path -> pending.addAll(nodesOf(path)));
    while (!pending.isEmpty()) {
      pending.pop().in.stream().map(Node.Step::from).filter(above::add).forEach(pending::add);
    }
    return folders.stream()
        .filter(
            folder ->
                Stream.of(folder.read, folder.entered, folder.linked).anyMatch(above::contains))
        .toList();
  }

  /** Whether two modules of one name stop the build. */
  public boolean refusesDuplicateModules() {
    return refusesDuplicateModules;
  }

  public List<Absence> absences() {
    return absences;
  }

  public List<SyntaxError> syntaxErrors() {
    return syntaxErrors;
  }

  public List<VainWord> vainWords() {
    return vainWords;
  }

  public List<Doubt> doubts() {
    return doubts;
  }

  /** The folders in which a recipe starts a make that is not Kbuild. */
  public SortedSet<String> foreignFolders() {
    return foreignFolders;
  }

  /** The Makefiles that were read, by path. */
  public SortedMap<String, Script> scripts() {
    return scripts;
  }
}
