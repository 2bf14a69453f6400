/** What the plugin does during a scan. */
package org.kbuildlint.sonar.scanner;
