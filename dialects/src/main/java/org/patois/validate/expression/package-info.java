/** Validates expressions. */
package org.patois.validate.expression;
