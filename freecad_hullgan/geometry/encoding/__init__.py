"""Encoding any hull as a body-plan grid."""
