"""The change levy (変更賦課金)."""
