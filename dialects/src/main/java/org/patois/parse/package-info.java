/** Lexers and grammar, behind Calcite's parser interface. */
package org.patois.parse;
