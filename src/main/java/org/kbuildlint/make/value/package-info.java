/** Text that differs between configurations, or is not known. */
package org.kbuildlint.make.value;
