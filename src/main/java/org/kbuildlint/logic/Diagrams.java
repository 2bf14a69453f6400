package org.kbuildlint.logic;

import java.util.Arrays;
import org.logicng.knowledgecompilation.bdds.jbuddy.BDDConstruction;
import org.logicng.knowledgecompilation.bdds.jbuddy.BDDKernel;

/**
 * LogicNG's BDD kernel, with variables made on demand and a bound on each operation. The kernel as
 * shipped wants the number of variables beforehand, and lets one operation run without end.
 *
 * <p>Speed is not why this goes past the public {@code BDD} class: 400,000 small operations took it
 * 0.5 s, and {@link Conditions} 0.6 s. But that class has neither a way to add a variable, nor to
 * stop an operation, and one Makefile can ask for a diagram of exponential size.
 */
final class Diagrams extends BDDKernel {
  static final int LEVELS = MAXVAR - 1;

  private static final int MAX_STEPS_PER_OPERATION = 100_000;
  private static final int MAX_NODES = 4_000_000;
  private static final int FIRST_NODES = 1 << 19;
  private static final int CACHE_ENTRIES = 1 << 14;
  private static final int FREE = -1;

  private final BDDConstruction construction = new BDDConstruction(this);
  private int variables;
  private int stepsLeft;
  private long steps;

  Diagrams() {
    super(null, 0, FIRST_NODES, CACHE_ENTRIES);
    setLevel(BDD_FALSE, LEVELS);
    setLevel(BDD_TRUE, LEVELS);
  }

  int variable(int level) {
    // An operation holds two nodes for each level that it descends.
    if (refstack.length < 2 * ++variables + 4) {
      refstack = new int[4 * variables + 4];
    }
    begin();
    return makeNode(level, BDD_FALSE, BDD_TRUE);
  }

  int and(int left, int right) {
    begin();
    return applyRec(left, right, Operand.AND);
  }

  int or(int left, int right) {
    begin();
    return applyRec(left, right, Operand.OR);
  }

  int not(int node) {
    begin();
    return construction.not(node);
  }

  int withBranches(int decision, int high, int low) {
    begin();
    spendStep();
    return makeNode(level(decision), low, high);
  }

  private void begin() {
    stepsLeft = MAX_STEPS_PER_OPERATION;
    initRef();
  }

  @Override
  protected int applyRec(int left, int right, Operand operand) {
    spendStep();
    return super.applyRec(left, right, operand);
  }

  private void spendStep() {
    steps++;
    if (--stepsLeft < 0 || freenum == 0 && nodesize > MAX_NODES) {
      throw LimitException.ofOneCondition();
    }
  }

  /**
   * As shipped, the table grows in small fixed steps, which takes quadratic time. They are kept for
   * what slips past the limit.
   */
  @Override
  protected void nodeResize(boolean rehash) {
    if (nodesize > MAX_NODES) {
      super.nodeResize(rehash);
      return;
    }
    int used = nodesize;
    int fieldsOfNode = nodes.length / used;
    nodesize = prime.primeGTE(2 * used);
    nodes = Arrays.copyOf(nodes, nodesize * fieldsOfNode);
    for (int node = 0; node < nodesize; node++) {
      setHash(node, 0);
      if (node >= used) {
        setLow(node, FREE);
      }
    }
    gbcRehash();
  }

  long steps() {
    return steps;
  }

  void keep(int node) {
    setRefcou(node, MAXREF);
  }

  int levelOf(int node) {
    return level(node);
  }

  int branch(int node, boolean value) {
    return value ? high(node) : low(node);
  }
}
