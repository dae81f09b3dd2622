/** A shop: an order is saved, its receipt is mailed in steps, and a digest is scheduled. */
@NullMarked
package example.shop;

import org.jspecify.annotations.NullMarked;
