/** The starter's configuration and machinery. No part of the API. */
@NullMarked
package dev.casaba.spring.internal;

import org.jspecify.annotations.NullMarked;
