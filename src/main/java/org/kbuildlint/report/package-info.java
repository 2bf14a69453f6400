/** The data of the Kbuild page, which the server and the HTML report both show. */
package org.kbuildlint.report;
