package org.kbuildlint.history;

import java.util.Collections;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.kbuildlint.analysis.FileClass;
import org.kbuildlint.analysis.change.Moves;
import org.kbuildlint.source.TextSignature;

/**
 * The files that are never built, by their path in the tree. It is stored as JSON.
 *
 * @param unbuilt those that are dead or orphaned
 * @param unchecked those that were, and of which the analysis can no longer tell. They have not
 *     revived, and so keep their dates.
 */
public record DeadFiles(Map<String, DeadFile> unbuilt, Map<String, DeadFile> unchecked) {
  public static final DeadFiles NONE = new DeadFiles(Map.of(), Map.of());

  /** What can become of a file. The page knows them by these names. */
  public enum Fate {
    DIED,
    CAME_BACK,
    DELETED,
    UNCHECKED
  }

  /** What is remembered after one more analysis, and the files that met each fate in it. */
  public record Step(DeadFiles after, SortedMap<Fate, SortedMap<String, DeadFile>> fates) {
    public SortedMap<String, DeadFile> filesOf(Fate fate) {
      return fates.getOrDefault(fate, Collections.emptySortedMap());
    }
  }

  /** Those of a first analysis, which may have been dead for any time. */
  public static DeadFiles first(long time, Census now) {
    return NONE.next(time, now, path -> false, path -> true).after;
  }

  /**
   * A dead file that has only moved has not changed, and one that stays dead keeps its reason.
   *
   * @param existed whether the tree had a path at the analysis before
   * @param wasUnknown whether that analysis could not tell if the file was built
   */
  public Step next(long time, Census now, Predicate<String> existed, Predicate<String> wasUnknown) {
    Map<String, DeadFile> known = new TreeMap<>(unchecked);
    known.putAll(unbuilt);
    Moves moves = movesOf(known, now, existed);
    DeadFiles after = new DeadFiles(new TreeMap<>(), new TreeMap<>());
    SortedMap<Fate, SortedMap<String, DeadFile>> fates = new TreeMap<>();
    Function<Fate, Map<String, DeadFile>> filesOf =
        fate -> fates.computeIfAbsent(fate, absent -> new TreeMap<>());
    known.forEach(
        (oldPath, file) -> {
          String path = moves.targetOf(oldPath);
          FileClass fileClass = now.classes().get(path);
          if (fileClass == null) {
            filesOf.apply(Fate.DELETED).put(path, file);
          } else if (fileClass.isBuilt()) {
            filesOf.apply(Fate.CAME_BACK).put(path, file.because(now.reasons().apply(path)));
          } else if (fileClass.isNeverBuilt()) {
            after.unbuilt.put(path, file.asIn(now, path));
          } else {
            after.unchecked.put(path, file.asIn(now, path));
            if (unbuilt.containsKey(oldPath)) {
              filesOf.apply(Fate.UNCHECKED).put(path, file.because(now.reasons().apply(path)));
            }
          }
        });
    for (String path : now.unbuilt().filter(path -> !after.unbuilt.containsKey(path)).toList()) {
      DeadFile file =
          new DeadFile(
              time,
              wasUnknown.test(path),
              now.reasons().apply(path),
              TextSignature.of(now.tree(), path));
      after.unbuilt.put(path, file);
      filesOf.apply(Fate.DIED).put(path, file);
    }
    return new Step(after, fates);
  }

  private static Moves movesOf(Map<String, DeadFile> known, Census now, Predicate<String> existed) {
    Map<String, TextSignature> gone = new TreeMap<>();
    known.forEach(
        (path, file) -> {
          if (file.signature() != null && !now.classes().containsKey(path)) {
            gone.put(path, file.signature());
          }
        });
    return gone.isEmpty()
        ? Moves.NONE
        : Moves.byContentAlone(
            gone,
            now.classes().keySet().stream()
                .filter(path -> !existed.test(path) && !known.containsKey(path))
                .collect(
                    Collectors.toMap(path -> path, path -> TextSignature.of(now.tree(), path))));
  }

  /** The same with each dead or orphaned file changed. The function gets its path too. */
  public DeadFiles with(BiFunction<String, DeadFile, DeadFile> change) {
    Map<String, DeadFile> changed = new TreeMap<>(unbuilt);
    changed.replaceAll(change);
    return new DeadFiles(changed, unchecked);
  }
}
