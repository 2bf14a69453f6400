package org.kbuildlint.kconfig.semantics;

import org.jspecify.annotations.Nullable;

/**
 * Values by index. A question touches a few hundred of many thousands, so room is made by the page.
 */
final class SparseValues {
  private static final int PAGE_BITS = 6;
  private static final int IN_PAGE = (1 << PAGE_BITS) - 1;

  private final Tri[][] pages;

  SparseValues(int capacity) {
    pages = new Tri[(capacity >> PAGE_BITS) + 1][];
  }

  /** Null if there is none. */
  @Nullable Tri get(int index) {
    Tri[] page = pages[index >> PAGE_BITS];
    return page == null ? null : page[index & IN_PAGE];
  }

  void put(int index, Tri value) {
    if (pages[index >> PAGE_BITS] == null) {
      pages[index >> PAGE_BITS] = new Tri[IN_PAGE + 1];
    }
    pages[index >> PAGE_BITS][index & IN_PAGE] = value;
  }
}
