/** Reports in the formats that other tools read. */
package org.kbuildlint.cli.formats;
