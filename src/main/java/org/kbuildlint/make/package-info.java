/** One run of GNU make over all configurations at once. */
package org.kbuildlint.make;
