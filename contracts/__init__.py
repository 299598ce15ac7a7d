"""Who has agreed what: tariffs, the register, applications and deposits."""
