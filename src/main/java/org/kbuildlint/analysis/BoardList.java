package org.kbuildlint.analysis;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The boards that a team ships, as it names them.
 *
 * @param specs each {@code PATH[+PATH...]}: a defconfig, and the fragments to merge over it
 * @param architecture for those whose paths do not say
 * @param outsideFiles by name, the text of those files that do not lie in the tree
 */
public record BoardList(
    List<String> specs, Optional<String> architecture, Map<String, String> outsideFiles) {
  public static final BoardList NONE = new BoardList(List.of(), Optional.empty(), Map.of());

  public boolean isEmpty() {
    return specs.isEmpty();
  }
}
