int shutter_init(void)
{
	return 0;
}
