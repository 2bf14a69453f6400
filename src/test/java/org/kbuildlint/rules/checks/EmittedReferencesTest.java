package org.kbuildlint.rules.checks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.kbuildlint.rules.checks.UndefinedReferenceTest.TREE;
import static org.kbuildlint.rules.checks.UndefinedReferenceTest.findings;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.source.Commands;
import org.kbuildlint.source.MemoryTree;

/** A driver gets a finding only if {@code gcc -O2} leaves the name undefined in its object. */
class EmittedReferencesTest {
  @TempDir Path folder;

  private boolean gccNeeds(String name, String tree) throws IOException {
    MemoryTree.of(tree).writeTo(folder);
    return Commands.script(folder, "gcc -w -O2 -Iinclude -DCONFIG_LAMP=1 -c lamp.c; nm -u lamp.o")
        .lines()
        .anyMatch(line -> line.endsWith(" " + name));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "int on(void) { return crc(1); }",
        "int on(void) { return crc_of_pin(); }",
        "int on(void) { return locked_crc(1); }",
        "module_summed();",
        "static int probe(void) { return crc(1); }\n#define watch(f) do { if (0) read_pin(); else keep(f); } while (0)\nvoid on(void) { watch(probe); }",
        "#define CHECK(c, code) do { if (!(c)) return code; } while (0)\nint on(void) { CHECK(read_pin(), crc_get()); return crc(1); }",
        "#ifdef CONFIG_CRC\n#define CHECK(c) do { if (!(c)) return -1; } while (0)\n#else\n#define CHECK(c)\n#endif\nint on(void) { CHECK(crc_get() >= 0); return crc(1); }",
        "#define NEED(c) do { if (!(c)) return; } while (0)\nstatic void start(void) { NEED(crc_get() >= 0); read_pin(); }\nint on(void) { start(); return crc(1); }",
        "static int probe(void) { return crc(1); } static const struct driver lamp = { .probe = probe, .flags = 3 };\n#define add(d) add_driver((struct driver *)(d))\nint on(void) { return add(&lamp); }",
        "static int probe(void) { return crc(1); } static const struct driver lamp = { .probe = probe, .flags = 3 };\nstatic int add(const struct driver *d) { return keep((void *)&d->flags); } int on(void) { return add(&lamp); }",
        "#define BUG() __builtin_trap()\n#define BUG_ON(c) do { if (c) BUG(); } while (0)\nstatic void need(struct dev *d) { BUG_ON(!d->use); }\nint on(struct dev *d) { need(d); return crc(1); }",
        "static void wait(void) { while (1) { if (read_pin()) return; } }\nint on(void) { wait(); return crc(1); }",
        "enum { PLAIN,\n#ifdef CONFIG_LAMP\nSUMMED,\n#endif\nKINDS };\nint on(unsigned kind) { return kind < KINDS ? crc(1) : 0; }",
        "#define ARRAY_SIZE(a) (sizeof(a) / sizeof(a[0]))\nstatic int probe(void) { return crc(1); } static struct driver all[] = { { .probe = probe } };\nvoid on(void) { int i; for (i = 0; i < ARRAY_SIZE(all); i++) add_driver(&all[i]); }",
        "#define INIT_WORK(work, function) do { (work)->probe = (function); } while (0)\nstatic int run(void) { return crc(1); } void on(struct dev *d) { INIT_WORK(d, run); }",
        "#define kmalloc(size) (__builtin_constant_p(size) && (size) > 4096 ? 0 : keep(0))\nint on(void) { if (!kmalloc(8)) return -12; return crc(1); }",
        "static struct dev pool[4]; static void fill(struct dev *d) { d->use = read_pin(); } void set(int i) { fill(&pool[i]); }\nint on(int i) { return pool[i].use ? crc(1) : 0; }",
        "static int probe(void) { return crc(1); } static struct { struct driver core; } lamp = { .core = { .probe = probe } }; int on(void) { return add_driver(&lamp.core); }",
        "#define pick(x) ({ switch (sizeof(x)) { case 4: read_pin(); break; } 0; })\nint on(int x) { keep(pick(x)); return crc(1); }",
        "#define X return 0\n#define same(X) X\nint on(void) { keep(same(0)); return crc(1); }",
        "static int done; int on(void) { if (done) return 0; done = 1; return crc(1); }",
        "static struct dev state; void set(void) { state.use = 1; } int on(void) { return state.use ? crc(1) : 0; }",
        "static int use; void set(void) { keep(&use); } int on(void) { return use ? crc(1) : 0; }",
        "enum { F_NONE = 0, F_CRC = 4 }; int on(struct dev *d) { return d->flags & F_CRC ? crc(1) : 0; }",
        "int on(struct dev *d) { int i = 0; return d->use > i ? crc(1) : 0; }",
        "int on(void) { int use = read_pin();\n#ifdef CONFIG_SAFE\nuse = 0;\n#endif\nreturn use ? crc(1) : 0; }",
        "#define FAIL() return -19\nint on(void) { if (read_pin()) FAIL(); return crc(1); }",
        "int on(void) { int ret = read_pin(); if (ret) return ret; return crc(1); }",
        "int on(void) { int i, sum = 0; for (i = 0; i < 4; i++) sum += crc(i); return sum; }",
        "int on(void) { if (crc_get()) read_pin(); return crc(1); }",
        "int on(void) { if (!IS_ENABLED(CONFIG_LAMP)) return 0; return crc(1); }",
        "static int sum(int really) { return really ? crc(1) : 0; } int on(void) { return sum(read_pin()); }",
        "static int start(void) { return crc(1); }\nmodule_init(start);",
        "static int probe(void) { return crc(1); } static struct driver lamp = { .probe = probe }; int on(void) { return add_driver(&lamp); }",
        "struct table { int (*sum)(int); } table = { .sum = crc };"
      })
  void aReferenceThatTheCompilerKeeps(String driver) throws IOException {
    assertThat(gccNeeds("crc", TREE + driver + "\n")).isTrue();
    assertThat(findings(TREE + driver + "\n"))
        .extracting(Finding::subject)
        .containsExactly("LAMP needs CRC");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "static int unused(void) { return crc(1); }",
        "int on(struct dev *d) { d->use = 0; if (d->use) return crc(1); return 0; }",
        "int on(struct dev *d) { d->use = crc_take(0); if (d->use < 0) return 0; return crc(1); }",
        "int on(int optional) { if (crc_take(optional) <= 0) return 0; return crc(1); }",
        "int on(void) { return skipped_crc(1); }",
        "module_checked();",
        "#define CHECK(r, c) do { (r) |= (c); if ((r) < 0) return r; } while (0)\nint on(void) { int r = 0; CHECK(r, crc_get()); return crc(1); }",
        "#define CHECK(r, c) do { if ((c) < 0) (r) = -5; if ((r) < 0) return r; } while (0)\nint on(void) { int r = 0; CHECK(r, crc_get()); return crc(1); }",
        "#define IN(a, c, line) do { if ((c) < 0) return a; } while (0)\n#define CHECK(...) IN(__VA_ARGS__, __LINE__)\nint on(void) { int r = 0; CHECK(r, crc_get()); return crc(1); }",
        "static int probe(void) { return crc(1); }\n#define watch(f) (0 && keep(f))\nvoid on(void) { watch(probe); }",
        "static int probe(void) { return crc(1); }\n#define watch(f) do { if (CRC_FLAG) keep(f); } while (0)\nvoid on(void) { watch(probe); }",
        "#define CHECK(r, c) do { (r) = (c); if ((r) < 0) return r; } while (0)\nint on(void) { int r; CHECK(r, crc_get()); return crc(1); }",
        "#define CHECK(f, a...) do { if (f(a) < 0) return -1; } while (0)\nstatic int second(int a, int b) { return b; }\nint on(void) { CHECK(second, read_pin(), crc_get()); return crc(1); }",
        "#define IN(a, c) do { if ((c) < 0) return a; } while (0)\n#define CHECK IN\nint on(void) { CHECK(-1, crc_get()); return crc(1); }",
        "#define IN(a, c) do { if ((c) < 0) return a; } while (0)\n#define CHECK(...) IN(__VA_ARGS__)\nint on(void) { CHECK(-1, crc_get()); return crc(1); }",
        "#define CHECK(p) do { if (!(p) || !(p)->use) return -1; } while (0)\n#ifdef CONFIG_CRC\nstruct dev *find(void);\n#else\nstatic inline struct dev *find(void) { return 0; }\n#endif\nint on(void) { struct dev *d = find(); CHECK(d); return crc(1); }",
        "#define CHECK() do { int is_on = IS_ENABLED(CONFIG_CRC); if (!is_on) return -1; } while (0)\nint on(void) { CHECK(); return crc(1); }",
        "#define panic() __builtin_trap()\n#define ASSERT(c) (void)((c) || (panic(), 0))\nint on(void) { ASSERT(crc_get() >= 0); return crc(1); }",
        "static int mask;\n#ifdef CONFIG_CRC\nvoid set(void) { mask = 4; }\n#endif\nvoid get(struct dev *d, int a) { d->flags = (a >> 1) & mask; }\nint on(void) { return mask ? crc(1) : 0; }",
        "static int probe(void) { return crc(1); }\n#define watch(f) do { if (0) keep((void *)(f)); } while (0)\nvoid on(void) { watch(probe); }",
        "enum { PLAIN,\n#ifdef CONFIG_CRC\nSUMMED,\n#endif\nKINDS, OTHER };\nint on(void) { int i; for (i = 1; i < KINDS; i++) crc(i); return 0; }",
        "static struct dev st;\n#ifdef CONFIG_CRC\nvoid set(void) { st.use = 1; }\n#endif\n#define SHOW(s) keep((void *)(long)(s)->flags)\nvoid show(void) { SHOW(&st); }\nint on(void) { return st.use ? crc(1) : 0; }",
        "static struct dev st;\n#ifdef CONFIG_CRC\nvoid set(void) { st.use = 1; }\n#endif\nstatic void put(void *s) { keep((void *)(long)((struct dev *)s)->flags); } void show(void) { put(&st); }\nint on(void) { return st.use ? crc(1) : 0; }",
        "static struct dev st;\n#ifdef CONFIG_CRC\nvoid set(void) { st.use = 1; }\n#endif\nstatic void put(struct dev *s) { keep(s ? 0 : put); } void show(void) { put(&st); }\nint on(void) { return st.use ? crc(1) : 0; }",
        "static int probe(void) { return crc(1); } static const struct driver lamp = { .probe = probe, .flags = 3 };\n#define COPY(d, s) ((d)->flags = (s)->flags)\nvoid on(struct dev *d) { COPY(d, &lamp); }",
        "static int probe(void) { return crc(1); } static const struct driver lamp = { .probe = probe, .flags = 3 };\nstatic int get(const struct driver *s) { struct { const struct driver *p; } h; h.p = s; return h.p->flags; }\nint on(void) { return get(&lamp); }",
        "#define CHECK(c) do { if (!(c)) return -1; } while (0)\n#define MUST(c) CHECK(c)\nint on(void) { MUST(crc_get() >= 0); return crc(1); }",
        "#define BUG() __builtin_trap()\n#define BUG_ON(c) do { if (c) BUG(); } while (0)\n#define LAMP_BUG_ON(c) BUG_ON(c)\nint on(void) { LAMP_BUG_ON(!IS_ENABLED(CONFIG_CRC)); return crc(1); }",
        "#define BUG() __builtin_trap()\n#define BUG_ON(c) do { if (c) BUG(); } while (0)\nstatic void need(void) { BUG_ON(crc_get() < 0); }\nint on(void) { need(); return crc(1); }",
        "#define BUG() __builtin_trap()\n#define BUG_ON(c) do { if (c) BUG(); } while (0)\nstatic void need(void) { if (!IS_ENABLED(CONFIG_CRC)) BUG(); }\nint on(void) { need(); return crc(1); }",
        "#define __noreturn __attribute__((noreturn))\nvoid __noreturn quit(long);\nint on(void) { if (!IS_ENABLED(CONFIG_CRC)) quit(0); return crc(1); }",
        "#include <more.h>\nint on(void) { if (crc_get() < 0) quit(); return crc(1); }\n--- include/more.h\nvoid quit(void) __attribute__((noreturn));",
        "#ifdef CONFIG_CRC\nvoid start(void);\n#else\nstatic inline void start(void) { while (1) ; }\n#endif\nint on(void) { start(); return crc(1); }",
        "enum { PLAIN,\n#ifdef CONFIG_CRC\nSUMMED,\n#endif\nKINDS };\nint on(void) { int i; for (i = 1; i < KINDS; i++) crc(i); return 0; }",
        "enum { PLAIN,\n#ifdef CONFIG_CRC\nSUMMED,\n#endif\nEND, LAST = END - 1 };\nint on(unsigned kind) { if (kind > LAST || kind == PLAIN) return 0; return crc(1); }",
        "struct lamp { enum { F_CRC = CRC_FLAG } kind; };\nint on(struct dev *d) { return d->flags & F_CRC ? crc(1) : 0; }",
        "#ifndef CONFIG_CRC\nstatic inline void *kzalloc(int size) { return 0; }\n#endif\nint on(void) { if (!kzalloc(8)) return 0; return crc(1); }",
        "static int probe(void) { return crc(1); } static const struct driver lamp = { .probe = probe, .flags = 3 };\nstatic inline void copy(struct dev *d, const int *from) { d->sum = from[0]; } void on(struct dev *d) { copy(d, &lamp.flags); }",
        "#define STOP() { do { read_pin(); } while (0); break; }\nvoid on(void) { while (read_pin()) { STOP(); crc(1); } }",
        "#include <more.h>\nint on(void) { return has_sum() ? crc(1) : 0; }\n--- include/more.h\n#ifdef CONFIG_CRC\nint has_sum(void);\n#endif\n#include \"stubs.h\"\n--- include/stubs.h\n#ifdef __cplusplus\nextern \"C\" {\n#endif\n#ifndef CONFIG_CRC\nstatic inline int has_sum(void) { return 0; }\n#endif\n#ifdef __cplusplus\n}\n#endif",
        "static struct dev *now; int look(void) { return keep(&now[1]) + keep(&now->use); }\nint on(void) { return now ? crc(1) : 0; }",
        "int on(struct dev *d) { int a, crc, b; crc = read_pin(); d->sum = crc; return keep(&crc); }",
        "int on(struct dev *d) { typeof(d->sum) crc; crc = read_pin(); return keep(&crc); }",
        "int on(struct dev *d) { int mask = 0;\n#ifdef CONFIG_CRC\nmask = 4;\n#endif\nreturn d->flags & mask ? crc(1) : 0; }",
        "static int use; static int ready(void) { return use; }\n#ifdef CONFIG_CRC\nvoid set(void) { if (!ready()) use = 1; }\n#endif\nint on(void) { return use ? crc(1) : 0; } int off(void) { return ready() ? crc(2) : 0; }",
        "static int use; void set(void) { use |= CRC_FLAG; }\nint on(void) { return use ? crc(1) : 0; }",
        "static int use; void set(void) { debug(use++); }\nint on(void) { return use ? crc(1) : 0; }",
        "static int use; static void copy(struct dev *d, int *from) { d->sum = *from; } void get(struct dev *d) { copy(d, &use); }\nint on(void) { return use ? crc(1) : 0; }",
        "enum __attribute__((packed)) flag {\n#ifndef CONFIG_CRC\nF = 0\n#else\nF = 4\n#endif\n};\nint on(struct dev *d) { return d->flags & F ? crc(1) : 0; }",
        "static const struct dev caps = { .flags = CRC_FLAG };\nint on(struct dev *d) { return d->flags & caps.flags ? crc(1) : 0; }",
        "#define BUG_ON(c) do { if (c) __builtin_trap(); } while (0)\n#ifdef CONFIG_CRC\nint start(void);\n#else\nstatic inline int start(void) { BUG_ON(1); return 0; }\n#endif\nstatic int begin(void) { return start(); } int on(void) { begin(); return crc(1); }",
        "#include <more.h>\nint on(struct dev *d) { return wrap(d); }\n--- include/more.h\nstruct ops { int (*crc)(int); };\n#define dev_op(d, op) (d)->op(1)\n#define wrap(d) dev_op((struct ops *)(d), crc)",
        "#include <more.h>\nint on(struct dev *d) { return wrap(d); }\n--- include/more.h\n#define soft_op(op) soft_##op(1)\n#define wrap(d) soft_op(crc)",
        "#include <more.h>\nint on(struct dev *d) { return wrap(d); }\n--- include/more.h\n#define declare(f) extern int f(int)\nstatic inline int wrap(void *d) { declare(crc); return 0; }",
        "#include <more.h>\nint on(struct dev *d) { return wrap(d); }\n--- include/more.h\n#define wrap(d) soft_##crc(1)",
        "#include <more.h>\nint on(struct dev *d) { return wrap(d); }\n--- include/more.h\nstatic inline int wrap(struct dev *d) { int (*crc)(int) = (void *)d->probe; return locked(crc, 1); }",
        "#include <more.h>\nmodule_soft();\n--- include/more.h\n#define module_soft() module_with(keep, keep) static inline int helper(void) { return crc(1); }",
        "#include <more.h>\nmodule_soft();\n--- include/more.h\n#define module_soft() static int up(void) { return 0; } static int helper(void) { return crc(1); } module_init(up)",
        "static struct dev *now;\n#ifdef CONFIG_CRC\nvoid set(struct dev *d) { now = d; }\n#endif\nint on(void) { if (!now) return 0; now->use = 1; return crc(1); }",
        "static struct dev state;\n#ifdef CONFIG_CRC\nvoid set(void) { state.use = 1; }\n#endif\nint on(void) { if (state.use) return crc(1); return 0; }",
        "static int mask;\n#ifdef CONFIG_CRC\nvoid set(void) { mask = 4; }\n#endif\nint on(struct dev *d) { if (d->flags & mask) return crc(1); return 0; }",
        "static int use; static void set(void) { use = 1; }\n#ifdef CONFIG_CRC\nvoid setup(void) { set(); }\n#endif\nint on(void) { if (use) return crc(1); return 0; }",
        "static int use; void set(void) { if (crc_is_ready()) use = 1; }\nint on(void) { if (use) return crc(1); return 0; }",
        "static int use; int other(void) { int use = read_pin(); return use; }\nint on(void) { if (use) return crc(1); return 0; }",
        "enum { F_CRC = IS_ENABLED(CONFIG_CRC) ? 4 : 0 };\nint on(struct dev *d) { if (d->flags & F_CRC) return crc(1); return 0; }",
        "static const int mask = IS_ENABLED(CONFIG_CRC) ? 4 : 0;\nint on(struct dev *d) { if (d->flags & mask) return crc(1); return 0; }",
        "static const struct dev caps = {\n#ifdef CONFIG_CRC\n.flags = 4,\n#endif\n};\nint on(struct dev *d) { if (d->flags & caps.flags) return crc(1); return 0; }",
        "#ifdef CONFIG_CRC\nenum { SUMS = 4 };\n#else\nenum { SUMS = 0 };\n#endif\nint on(void) { int i; for (i = 0; i < SUMS; i++) crc(i); return 0; }",
        "#include <more.h>\nint on(struct dev *d) { return d->flags & F_CRC ? crc(1) : 0; }\n--- include/more.h\n#ifndef MORE_H\n#define MORE_H\ntypedef enum flag {\n#ifdef CONFIG_CRC\nF_CRC = 4,\n#else\nF_CRC = 0,\n#endif\n} flag_t;\n#endif",
        "#define ARRAY_SIZE(a) (sizeof(a) / sizeof(a[0]))\nstatic int sums[] = {\n#ifdef CONFIG_CRC\n1, 2,\n#endif\n};\nint on(void) { int i; for (i = 0; i < ARRAY_SIZE(sums); i++) crc(i); return 0; }",
        "int on(void) { int use = read_pin();\n#ifndef CONFIG_CRC\nuse = 0;\n#endif\nreturn use ? crc(1) : 0; }",
        "int on(int use) {\n#ifndef CONFIG_CRC\nuse = 0;\n#endif\nreturn use ? crc(1) : 0; }",
        "int on(int use) { use = 0; return use ? crc(1) : 0; }",
        "int on(void) { int use = read_pin(); if (IS_ENABLED(CONFIG_LAMP)) use = 0; return use ? crc(1) : 0; }",
        "#ifdef CONFIG_CRC\n#define CHECK()\n#else\n#define CHECK() return -19\n#endif\nint on(void) { CHECK(); return crc(1); }",
        "#define FAIL do { return -19; } while (0)\n#ifdef CONFIG_CRC\n#define CHECK\n#else\n#define CHECK FAIL\n#endif\nint on(void) { CHECK; return crc(1); }",
        "#define FAIL() return -19\nint on(void) { if (!crc_is_ready()) FAIL(); return crc(1); }",
        "#define CHECK() if (!crc_is_ready()) return -19\nint on(void) { CHECK(); return crc(1); }",
        "#define BUG() __builtin_trap()\n#ifdef CONFIG_CRC\nint start(void);\n#else\nstatic inline int start(void) { BUG(); return 0; }\n#endif\nint on(void) { int id = start(); return crc(id); }",
        "#include <more.h>\nint on(void) { return has_sum() ? crc(1) : 0; }\n--- include/more.h\n#include \"../chip/cpu.h\"\n--- chip/cpu.h\n#ifdef CONFIG_CRC\nint has_sum(void);\n#else\nstatic inline int has_sum(void) { return 0; }\n#endif\n",
        "#include <more.h>\nint on(struct dev *d) { return d->flags & F_CRC ? crc(1) : 0; }\n--- include/more.h\n#include \"../chip/cpu.h\"\n--- chip/cpu.h\n#ifdef CONFIG_CRC\n#define F_CRC 4\n#else\n#define F_CRC 0\n#endif\n",
        "#ifdef CONFIG_CRC\nint on(void) { return crc(1); }\n#endif",
        "int on(void) { if (IS_ENABLED(CONFIG_CRC)) return crc(1); return 0; }",
        "int on(void) { if (IS_ENABLED(CONFIG_LAMP)) return 0; return crc(1); }",
        "int on(void) { return IS_ENABLED(CONFIG_CRC) && crc(1); }",
        "int on(void) { int ret = crc_get(); if (ret < 0) return ret; return crc(1); }",
        "int on(void) { if (!crc_is_ready()) goto out; crc(1); out: return 0; }",
        "int on(struct driver *driver) { if (driver->flags & CRC_FLAG) crc(1); return 0; }",
        "int on(struct driver *driver) { driver->flags = crc_get(); if (driver->flags < 0) return 0; return crc(1); }",
        "int on(void) { int use = 0; if (use) crc(1); return 0; }",
        "static int use; int on(void) { if (use) crc(1); return 0; }",
        "int on(void) { debug(crc(1)); return sizeof(crc(1)); }",
        "int on(void) {\n#ifndef CONFIG_CRC\nreturn 0;\n#endif\nreturn crc(1); }",
        "static int sum(int really) { return really ? crc(1) : 0; } int on(void) { return sum(0); }",
        "static int probe(void) { return crc(1); } static struct driver lamp = { .probe = probe }; int on(void) { return crc_add_driver(&lamp); }",
        "static int probe(void) { return crc(1); } struct driver lamp = { .probe = crc_ptr(probe) };",
        "#ifndef CONFIG_CRC\n#define crc(x) 0\n#endif\nint on(void) { return crc(1); }",
        "int on(int (*crc)(int)) { return crc(1); }",
        """
        #ifdef CONFIG_CRC
        #define F_CRC 0x4
        #else
        #define F_CRC 0x0
        #endif
        int on(struct dev *d) { if (d->flags & F_CRC) return crc(1); return 0; }""",
        """
        #define VM_NONE 0x00000000
        #ifdef CONFIG_CRC
        #define VM_CRC 0x4
        #else
        #define VM_CRC VM_NONE
        #endif
        int on(struct dev *d) { if (d->flags & VM_CRC) return crc(1); return 0; }""",
        """
        enum {
        #ifdef CONFIG_CRC
         F_CRC = 4,
        #else
         F_CRC = 0,
        #endif
        };
        int on(struct dev *d) { if (d->flags & F_CRC) return crc(1); return 0; }""",
        """
        #ifdef CONFIG_CRC
        #define SUPPORTED (1 | 4)
        #else
        #define SUPPORTED 1
        #endif
        int on(struct dev *d) { int f = d->flags & SUPPORTED; if (f & 4) return crc(1); return 0; }""",
        """
        #ifdef CONFIG_CRC
        #define NR_SUMS 4
        #else
        #define NR_SUMS 1
        #endif
        int on(void) { int i; for (i = 1; i < NR_SUMS; i++) crc(i); return 0; }""",
        """
        #ifdef CONFIG_CRC
        #define for_each_sum(i, d) for (i = 0; i < (d)->sum; i++)
        #else
        #define for_each_sum(i, d) for (i = 0; i < 0; i++)
        #endif
        int on(struct dev *d) { int i; for_each_sum(i, d) crc(i); return 0; }""",
        """
        static int wants_crc(struct dev *d)
        {
        #ifdef CONFIG_CRC
        if (d->flags & 4)
        return 1;
        #endif
        return 0;
        }
        int on(struct dev *d) { if (wants_crc(d)) return crc(1); return 0; }""",
        """
        static int use_crc;
        #ifdef CONFIG_CRC
        int setup(void) { use_crc = 1; return 0; }
        #endif
        int on(void) { if (use_crc) return crc(1); return 0; }""",
        """
        static int use_crc;
        int setup(void) { if (IS_ENABLED(CONFIG_CRC)) use_crc = read_pin(); return 0; }
        int on(void) { if (use_crc) return crc(1); return 0; }""",
        "static const struct dev caps = { .use = IS_ENABLED(CONFIG_CRC) };\nint on(void) { if (caps.use) return crc(1); return 0; }",
        """
        int on(struct dev *d)
        {
        d->use = 0;
        #ifdef CONFIG_CRC
        d->use = read_pin();
        #endif
        if (d->use) return crc(1);
        return 0;
        }""",
        "static void init(struct dev *d) { d->use = IS_ENABLED(CONFIG_CRC) && read_pin(); }\nint on(struct dev *d) { init(d); if (d->use) return crc(1); return 0; }",
        """
        #ifdef CONFIG_CRC
        #define has_crc(d) ((d)->use)
        #else
        #define has_crc(d) ((void)(d), 0)
        #endif
        int on(struct dev *d) { d = (struct dev *)(long)read_pin(); if (has_crc(d)) return crc(1); return 0; }""",
        "static inline int has_crc(void) { int r; if (!IS_ENABLED(CONFIG_CRC)) return 0; asm volatile(\"\" : \"=r\"(r)); return r; }\nint on(void) { if (has_crc()) return crc(1); return 0; }",
        """
        #define STATIC static __attribute__((noinline))
        STATIC int sum(void) { return crc(1); }
        int on(void) { if (IS_ENABLED(CONFIG_CRC)) return sum(); return 0; }""",
        """
        static int sum(void);
        int on(void) { if (IS_ENABLED(CONFIG_CRC)) return sum(); return 0; }
        int sum(void) { return crc(1); }""",
        """
        #define BUG() do { __builtin_trap(); } while (0)
        #define BUG_ON(c) do { if (c) BUG(); } while (0)
        int on(void) { BUG_ON(!IS_ENABLED(CONFIG_CRC)); return crc(1); }""",
        "#define NEED_CRC() do { if (!IS_ENABLED(CONFIG_CRC)) return -1; } while (0)\nint on(void) { NEED_CRC(); return crc(1); }",
        """
        #define crc_register(d) (IS_ENABLED(CONFIG_CRC) ? keep(d) : 0)
        static int probe(void) { return crc(1); }
        static struct dev lamp = { .probe = probe };
        int on(void) { return crc_register(&lamp); }""",
        """
        static void fill(struct dev *d, int use) { d->sum = use ? crc(1) : 0; }
        void on(struct dev *d) { fill(d, 0); }
        #ifdef CONFIG_CRC
        void on_crc(struct dev *d) { fill(d, 1); }
        #endif""",
        """
        static void fill(struct dev *d, int mask) { if (d->flags & mask) crc(1); }
        void on(struct dev *d) { fill(d, 0); }
        #ifdef CONFIG_CRC
        void on_crc(struct dev *d) { fill(d, 4); }
        #endif""",
        """
        #define FLAG(n) static inline int has_##n(void) { return 0; }
        FLAG(sum)
        int on(void) { if (has_sum()) return crc(1); return 0; }""",
        "int crc(int) __attribute__((pure));\nint on(struct dev *d) { int sum = crc(d->flags); if (IS_ENABLED(CONFIG_CRC)) d->sum = sum; return 0; }"
      })
  void aReferenceThatTheCompilerDrops(String driver) throws IOException {
    String tree = TREE.replace("tristate \"crc\"", "bool \"crc\"") + driver + "\n";
    assertThat(gccNeeds("crc", tree)).isFalse();
    assertThat(findings(tree)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      true  | extern int count; int on(void) { return keep(&count); }
      false | int on(void) { int length, count; return keep(&count); }
      false | int on(void) { DEFINE(count); return keep(&count); }
      false | int on(void) { DEFINE_U32(count); return keep(&count); }
      false | int on(void) { declare(int, count); return keep(&count); }
      false | void on(void) { for (DEFINE(count) = 0; count < 2;) keep(&count); }
      false | static DEFINE(count); int on(void) { return keep(&count); }
      false | static int major, count; int on(void) { return keep(&count); }
      false | static int count __rare; int on(void) { return keep(&count); }
      """)
  void aVariableMayBeTheUnitsOwn(boolean isExternal, String driver) throws IOException {
    String tree =
        TREE.replace("--- safe.c", "int count;\n--- include/count.h\nextern int count;\n--- safe.c")
            + "#define DEFINE(name) int name\n#define DEFINE_U32 DEFINE\n#define declare(type, name) type name\n#define __rare\n"
            + driver
            + "\n";

    assertThat(gccNeeds("count", tree)).isEqualTo(isExternal);
    assertThat(findings(tree)).hasSize(isExternal ? 1 : 0);
  }
}
