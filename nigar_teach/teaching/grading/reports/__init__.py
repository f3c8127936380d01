"""What people read: sheets, feedback, the class summary and the marking pages."""
