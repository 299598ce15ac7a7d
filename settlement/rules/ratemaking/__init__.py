"""一般送配電事業託送供給等約款料金算定規則 (算定規則): from the revenue cap to unit prices."""
