/** What the plugin defines on the server. */
package org.kbuildlint.sonar.server;
