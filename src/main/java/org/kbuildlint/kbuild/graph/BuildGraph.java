package org.kbuildlint.kbuild.graph;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.dialect.PathPattern;
import org.kbuildlint.kbuild.project.BuildAtom.Allowance;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.Conditions;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.make.value.Site;
import org.kbuildlint.make.value.Span;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Problem;

/** All that a tree's Makefiles can build, and what was noticed on the way. */
public final class BuildGraph {
  /** The linker's option for dropping the sections that nothing refers to. */
  public static final String GC_SECTIONS = "gc-sections";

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
   * @param files those that it leaves in doubt
   * @param isFault whether it is worth reporting even if it leaves no file in doubt
   * @param isOfFolders whether only the name of a folder is unknown, which cannot add to what a
   *     folder that is entered anyway lists
   */
  public record Doubt(
      Node from,
      Condition condition,
      Problem problem,
      PathPattern files,
      boolean isFault,
      boolean isOfFolders) {
    public Doubt(
        Node from, Condition condition, Problem problem, PathPattern files, boolean isFault) {
      this(from, condition, problem, files, isFault, false);
    }
  }

  /**
   * A line on which make stops, in the configurations that come to it.
   *
   * @param isProved false if a step before the build could prevent that, or if it may be meant
   * @param absentFile the file that the line includes in vain, if that is the cause
   */
  public record Stop(
      Folder folder,
      Condition condition,
      Problem problem,
      boolean isProved,
      Optional<String> absentFile) {}

  /**
   * A word in a list that looks as if it had a source built, and does not.
   *
   * @param flaw a clause that says why
   */
  public record IneffectiveEntry(Word word, String source, String flaw) {}

  /** A variable that gives flags to one object. */
  public record Flags(String variable, String object, Span span, boolean namesObject) {}

  /**
   * An assignment of flags to a variable that this generation of Kbuild no longer reads.
   *
   * @param successor the variable that it reads instead
   */
  public record RetiredFlags(String variable, String successor, Span span, Condition condition) {}

  /**
   * An object in {@code obj-y} or {@code obj-m} that is linked from parts.
   *
   * @param isCircular whether one of them has the object's own name and a source, which make then
   *     never compiles
   */
  public record Composite(Word object, boolean isModule, List<Word> parts, boolean isCircular) {}

  /**
   * An assignment that drops an object or folder from a list.
   *
   * @param sources those of the dropped object, and of the rest of the default that it belongs to
   * @param replacements the sources of what is assigned in its place
   */
  public record Overwrite(
      String list, Site site, Word dropped, List<String> sources, List<String> replacements) {}

  /**
   * What the Makefiles of one run say in the end.
   *
   * @param aborted when make stops on an error or an absent include
   * @param sectionCollection for a run at the top, its assignments that hold {@link #GC_SECTIONS}
   */
  public record Contents(
      Set<ParsedMakefile> scripts,
      Condition aborted,
      List<Word> builtIn,
      List<Word> modules,
      List<Composite> composites,
      List<Flags> flags,
      List<RetiredFlags> retiredFlags,
      List<Overwrite> overwrites,
      List<Word> sectionCollection) {}

  /** One reading of one folder's Makefile, or of the top one. */
  public static final class Folder {
    final Node read = new Node();
    final Node entered = Node.ofFolder();
    final Node linked = Node.ofFolder();
    final Node modular = Node.ofFolder();
    final Node visited = Node.ofFolder();
    private final String path;
    private final Optional<Folder> caller;
    private Contents contents =
        new Contents(
            Set.of(),
            Condition.FALSE,
            List.of(),
            List.of(),
            List.of(),
            List.of(),
            List.of(),
            List.of(),
            List.of());

    public Folder(String path, Optional<Folder> caller) {
      this.path = path;
      this.caller = caller;
      entered.leadsTo(read, Condition.TRUE);
    }

    /** Reached when make reads the Makefile, for any goal. */
    public Node read() {
      return read;
    }

    /** Reached when make is asked for the folder itself. */
    public Node entered() {
      return entered;
    }

    /** Reached when the folder's {@code obj-y} goes into the image. */
    public Node linked() {
      return linked;
    }

    /** Reached when {@code obj-m} leads to the folder. */
    public Node modular() {
      return modular;
    }

    /** Reached when {@code subdir-y} leads to the folder. */
    public Node visited() {
      return visited;
    }

    public boolean isTop() {
      return caller.isEmpty();
    }

    /** Hands on to a folder in {@code obj-y} the ways in which this one is built. */
    public void passOn(Folder below, Word word) {
      linked.leadsTo(below.linked, word, false);
      modular.leadsTo(below.modular, word.condition());
      visited.leadsTo(below.visited, word.condition());
    }

    public String path() {
      return path;
    }

    /** The paths of the Makefiles that this run of make reads. */
    public Stream<String> makefiles() {
      return contents.scripts.stream().map(ParsedMakefile::path);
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
      return Stream.concat(Stream.of(this), caller.stream().flatMap(Folder::withCallers));
    }

    /** The first folder that the build enters on its way here, such as a module's top. */
    public String start() {
      return caller.filter(above -> !above.isTop()).map(Folder::start).orElse(path);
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
      return withCallers().map(run -> run.contents.aborted);
    }

    /** The objects in {@code obj-y}. */
    public List<Word> builtIn() {
      return contents.builtIn;
    }

    /** The objects in {@code obj-m}. */
    public List<Word> modules() {
      return contents.modules;
    }

    /**
     * When a word of {@code obj-m} is built as a module. Only {@code obj-} lists lead to modules,
     * and an object that is built in is none.
     */
    public Condition whenModule(Word module) {
      Condition isBuiltIn =
          Word.whenAny(builtIn().stream().filter(other -> other.text().equals(module.text())));
      return whenLinked().or(whenModular()).and(module.condition()).andNot(isBuiltIn);
    }

    /** When a word of {@code obj-m}, or else of {@code obj-y}, goes into a module or the image. */
    public Condition whenBuilt(Word object, boolean isModule) {
      return isModule ? whenModule(object) : whenLinked().and(object.condition());
    }

    /** Each part of a composite with its owner, and each other object as its own owner. */
    public Stream<Link> links() {
      Set<String> owners =
          composites().stream().map(one -> one.object.text()).collect(Collectors.toSet());
      Stream<Link> whole =
          Stream.concat(
              modules().stream().map(word -> new Link(this, word, true, word)),
              builtIn().stream().map(word -> new Link(this, word, false, word)));
      return Stream.concat(
              whole.filter(link -> !owners.contains(link.owner().text())),
              composites().stream()
                  .flatMap(
                      one ->
                          one.parts.stream()
                              .map(part -> new Link(this, one.object, one.isModule, part))))
          .filter(link -> link.part().trail() != null && link.part().text().endsWith(".o"))
          .filter(link -> !Unknowns.isIn(link.part().text() + link.owner().text()));
    }

    public List<Composite> composites() {
      return contents.composites;
    }

    public List<Flags> flags() {
      return contents.flags;
    }

    public List<RetiredFlags> retiredFlags() {
      return contents.retiredFlags;
    }

    public List<Word> sectionCollection() {
      return contents.sectionCollection;
    }

    public List<Overwrite> overwrites() {
      return contents.overwrites;
    }
  }

  private final Node root = new Node();
  private final List<Folder> folders = new ArrayList<>();
  private final Map<Node, Integer> folderNumbers = new HashMap<>();
  private final List<Absence> absences = new ArrayList<>();
  private final List<Doubt> doubts = new ArrayList<>();
  private final List<Stop> stops = new ArrayList<>();
  private final List<IneffectiveEntry> ineffectiveEntries = new ArrayList<>();
  private final SortedSet<String> foreignFolders = new TreeSet<>();
  private final SortedMap<String, ParsedMakefile> scripts = new TreeMap<>();
  private final List<Node> nodes = new ArrayList<>();
  private final Map<String, List<Node>> sources = new HashMap<>();
  private final boolean refusesDuplicateModules;

  /** An empty graph. Only the descent fills it. */
  public BuildGraph(boolean refusesDuplicateModules) {
    this.refusesDuplicateModules = refusesDuplicateModules;
  }

  /** Where the build starts. */
  public Node root() {
    return root;
  }

  public void add(Folder folder, Contents contents) {
    folder.contents = contents;
    Stream.of(folder.read, folder.entered, folder.linked)
        .forEach(node -> folderNumbers.put(node, folders.size()));
    folders.add(folder);
  }

  /** Works out when the build comes to each node, once all steps are there. */
  public void close(Conditions conditions, Condition never) {
    new Reachability(
            new GhostSummary(conditions, never), (node, reason) -> giveUp(node, reason, conditions))
        .compute(root, nodes);
  }

  private Condition giveUp(Node node, String reason, Conditions conditions) {
    Location place =
        node.in.stream()
            .map(step -> step.word().trail())
            .filter(Objects::nonNull)
            .map(trail -> trail.site().span().location())
            .findFirst()
            .orElse(Location.ofFile(Objects.requireNonNullElse(node.source, "Makefile")));
    doubts.add(
        new Doubt(root, Condition.TRUE, new Problem(place, reason), PathPattern.of(""), true));
    return Allowance.of(conditions, Allowance.Kind.TOO_COMPLEX, place.toString());
  }

  public Node source(String path, Role role) {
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

    Set<Node> above =
        Node.leadingTo(paths.stream().flatMap(path -> nodesOf(path).stream()).toList());
    return above.stream()
        .map(folderNumbers::get)
        .filter(Objects::nonNull)
        .distinct()
        .sorted()
        .map(folders::get)
        .toList();
  }

  /** Whether two modules of one name stop the build. */
  public boolean refusesDuplicateModules() {
    return refusesDuplicateModules;
  }

  public List<Absence> absences() {
    return absences;
  }

  public List<Stop> stops() {
    return stops;
  }

  public List<IneffectiveEntry> ineffectiveEntries() {
    return ineffectiveEntries;
  }

  public List<Doubt> doubts() {
    return doubts;
  }

  /** The folders in which a recipe starts a make that is not Kbuild. */
  public SortedSet<String> foreignFolders() {
    return foreignFolders;
  }

  /** The Makefiles that were read, by path. */
  public SortedMap<String, ParsedMakefile> scripts() {
    return scripts;
  }
}
