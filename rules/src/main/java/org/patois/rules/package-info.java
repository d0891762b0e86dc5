/**
 * Rewrites of relational plans. No rule changes an answer, makes a query fail that would have
 * succeeded, or repeats a volatile call.
 */
package org.patois.rules;
