/**
 * Guesses at what people meant, from English, from names and from sizes. A guess may keep a finding
 * from being raised. It never raises one, and never says that something is built.
 */
package org.kbuildlint.intent;
